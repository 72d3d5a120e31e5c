#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "planner/core/wording.hpp"
#include "planner/input/sales/query.hpp"

// The words that tills and spreadsheets use in headings. All are folded, and without accents.

namespace planner::reading {

/// The headings that name each `sales_role` outright, in that order.
constexpr auto sales_roles = std::to_array<role>({
    {"date",
     "date businessdate salesdate saledate orderdate transactiondate invoicedate dates datum fecha data дата "
     "日期 日付 day tag jour dia ds datetime timestamp time week period"},
    {"year", "year yr jahr annee ano anno jaar 年"},
    {"month", "month monat mois mes mese maand 月"},
    {"day", "dayofmonth day date tag jour dia giorno dag 日"},
    {"time",
     "time timeofday hour transactiontime ordertime saletime uhrzeit zeit heure hora ora tid tijd godzina "
     "время 時間 時刻 会計時間 时间"},
    {"weight", "weight weights scenarioweight dayweight"},
    {"product",
     "product productname producttitle productdetail menuitem menuitemname lineitemname lineitem "
     "orderlinesproduct orderlinesproductname fullproductname productvariant item itemname itemtitle article "
     "articlename artikelname artikelbezeichnung produktname 商品名 name orderlinename itemdescription "
     "productdescription rowlabels sku lineitemsku itemsku productsku productid productcode itemid itemcode "
     "itemno itemnumber itemnbr stockcode plu products items uniqueid produkt artikel produit producto "
     "articulo prodotto articolo produto товар 商品 productservice artikeltext メニュー名 商品名称 상품명 "
     "наименование urun description details title beschreibung bezeichnung designation libelle descripcion "
     "descrizione descricao omschrijving namn navn naam nazwa"},
    {"basket", ""},
    {"code",
     "sku lineitemsku itemsku productsku productvariantsku variantsku productcode itemcode stockcode plu "
     "barcode ean gtin upc productid itemid itemno itemnumber articlenumber artikelnummer artikelnr ref "
     "商品コード"},
    {"variant",
     "pricepointname variant variation itemvariation varianttitle productvarianttitle variantname variante "
     "size itemsize productsize portion portionsize flavour flavor grosse taille tamano tamanho formato "
     "サイズ"},
    {"quantity",
     "quantity qty quantitysold qtysold soldqty soldquantity salesqty salesquantity netquantity netqty "
     "nosold numbersold unitssold itemssold netitemssold lineitemquantity itemquantity itemqty "
     "productquantity productqty orderlinesquantity transactionqty quantityordered qtyordered "
     "orderedquantity units unitsales totalqty totalquantity totalunits totalsold numberofitems sumofqty "
     "sumofquantity sumqty sumquantity demand sold count pieces pcs menge anzahl stuck absatz quantite qte "
     "qtevendue quantitevendue cantidad unidades uds quantita qta quantidade qtd qtde aantal antal antall "
     "ilosc adet количество колво 数量 販売数量 注文数量 销售数量 수량 y sales amount"},
    {"unit",
     "unit units uom um soldby unitofmeasure unitofmeasurement measure itemunit salesunit productuom einheit "
     "mengeneinheit me unite unidad unidade unita eenheid enhet enhed satuan birim едизм 単位 单位 단위"},
    {"refunds",
     "itemsrefunded unitsrefunded refundedquantity refundedqty quantityrefunded qtyrefunded refundquantity "
     "refundqty"},
    {"price",
     "unitprice lineitemprice itemprice priceperunit priceeach sellingprice orderlinesunitprice productprice "
     "price retailprice einzelpreis preis prixunitaire prix preciounitario precio prezzo preco prijs pris "
     "cena fiyat цена 単価 販売単価 価格 单价 단가"},
    {"takings",
     "grosssales productsales grossprice itemrevenue linetotal netsales netprice totalsales totalprice "
     "finalprice revenue takings umsatz total sales amount"},
    {"shop",
     "shop shopname store storename location locationname storelocation outlet branch site shopid storeid "
     "storeno storenumber storenbr storecode locationid filiale standort magasin tienda negozio loja winkel "
     "店舗"},
    {"receipt",
     "receipt receiptnumber receiptno receiptid transaction transactionid transactionno transactionnumber "
     "orderid ordernumber orderno orderref orderreference ticket ticketnumber ticketno ticketid invoice "
     "invoiceno invoicenumber invoiceid checkid checknumber billno saleid bon bonnr bonnummer belegnummer "
     "transaktionsnummer numerodeorden numerodepedido numeroderecibo kvittonummer 取引id 取引no 订单号 "
     "영수증번호"},
    {"void",
     "void voided isvoid isvoided voidflag voiddate voidedat cancelled canceled iscancelled iscanceled "
     "cancelledat canceledat deleted isdeleted storno storniert stornokennzeichen annule anulado 取消区分"},
    {"refunded", "refunded isrefunded refund isrefund isreturn"},
    {"status",
     "status orderstatus financialstatus paymentstatus transactionstatus salestatus itemstatus linestatus "
     "receiptstatus orderstate orderpaymentstate checkstatus ticketstatus invoicestatus state statut estado "
     "stato situacao durum 订单状态"},
    {"type",
     "eventtype receipttype transactiontype saletype linetype type typ tipo transaktionsart 取引種別"},
    {"sold_out", "soldout issoldout stockout outofstock ausverkauft"},
    {"in_stock", "instock isinstock"},
    {"delivered", "delivered geliefert"},
    {"leftover", "leftover leftovers unsold"},
});

constexpr const role& role_of(sales_role part) { return sales_roles[static_cast<std::size_t>(part)]; }
static_assert(role_of(sales_role::quantity).name == "quantity" &&
              role_of(sales_role::leftover).name == "leftover");

/// Headings of products that a column of remarks can have too.
constexpr std::string_view vague_product_headings =
    "details title beschreibung bezeichnung designation libelle descripcion descrizione descricao "
    "omschrijving";
/// A till fills these only for goods that it weighs, so an empty cell is one unit.
constexpr std::string_view weighed_quantity_headings = "perunitquantity unitquantity unitqty";
/// A web shop fills these only in the first row of an order.
constexpr std::string_view order_headings =
    "financialstatus orderstatus paymentstatus cancelledat canceledat";
constexpr std::string_view pivot_headings =
    "rowlabels zeilenbeschriftungen grandtotal totalresult gesamtergebnis";

// The lists below hold words of headings. "-menge" also matches the end of a word, as in "Verkaufsmenge", and
// a word in a script without spaces matches anywhere.

constexpr std::string_view product_words =
    "product products item items article dish dishes meal food drink beverage pastry goods produkt artikel "
    "gericht produit plat producto articulo plato prodotto articolo produto prato produk barang tuote vare "
    "vara towar urun товар товара блюдо номенклатура 商品 品名 品目 菜品 상품 품목 메뉴";
constexpr std::string_view name_words =
    "name names title description desc label nom nome nombre nama adi naam nazwa название наименование 名";
/// Text under these tells who, how or where, or a group of products.
constexpr std::string_view circumstance_words =
    "category categories group family department dept class type kind brand channel source payment tender "
    "method currency customer client buyer guest member staff employee cashier server waiter user seller "
    "salesperson supplier vendor email phone address bill billing ship shipping city region country state "
    "status gender device register terminal pos table note notes comment comments remark remarks reason "
    "modifier modifiers option discount tax weather weekday day month season shift zone kategorie -gruppe "
    "kunde personal -zahlung kategori categoria categorie cliente canal pago pagamento vendedor pelanggan "
    "kasir категория клиент 分類 カテゴリ 支払 顧客 客户 결제";
/// They change nothing in what a heading means.
constexpr std::string_view neutral_words =
    "of de du da do del des in on at per the and to by nb no nr num number n daily weekly monthly day time "
    "line lines order orders sale full display total net sum avg average min max start end unit uom today";

constexpr std::string_view sold_words =
    "sold sales consumed served verkauft verkaufsmenge vendu vendus vendue vendues vendido vendidos vendida "
    "vendidas venduti verkocht terjual продано";
/// A date under these is the day on which trading began, whatever the clock showed.
constexpr std::string_view business_day_words =
    "business trading fiscal shift geschaftstag betriebstag buchungstag 営業 营业 영업";

/// What a column of numbers holds.
enum class figure {
  units,
  units_or_money,  ///< "Sales" is units in one file and money in the next.
  unexplained,
  stock,
  other_count,
  day_feature,
  // None of the rest could be a number of units sold.
  money,
  share,
  identifier,
  calendar_part,
  total,
  none,  ///< The column holds no numbers.
};

/// Where in a heading a word must stand to explain it. A product's name can hold any word, as "Chicken stock"
/// does, so where headings may be products only a heading of known words is always explained.
enum class word_place { among_known, last, anywhere };

struct figure_words {
  figure kind;
  word_place place;
  std::string_view words;
};

/// The first row that fits decides, so "Leftover Qty" is stock, "Sales Qty" units and "Sales tax" money.
constexpr auto figure_vocabulary = std::to_array<figure_words>({
    {figure::money, word_place::last,
     "price tax taxes vat subtotal discount discounts revenue takings cost profit margin fee money tip tips "
     "commission -preis prix precio -umsatz -betrag mwst"},
    {figure::money, word_place::among_known,
     "pagado pagos prices costs cogs fees income earnings turnover expenses spent paid payment value "
     "gratuity shipping ca chiffre montant recette recettes ttc ht tva importe ingresos costo coste "
     "impuestos iva descuento descuentos beneficio preco valor receita faturamento lucro prezzo importo "
     "incasso omzet bedrag prijs pris rabatt steuer kosten einnahmen erlos gewinn harga omset pendapatan "
     "fiyat tutar cena wartosc цена сумма выручка стоимость прибыль 売上高 金額 単価 金额 单价 销售额 利润 "
     "成本 收入 价格 利益 原価 価格 매출 금액 단가"},
    {figure::stock, word_place::last,
     "leftover leftovers waste wasted wastage unsold delivered produced inventory spoiled discarded"},
    {figure::stock, word_place::among_known,
     "stock stocks onhand hand opening closing balance remaining left over available baked cooked made "
     "prepared production received purchased restock restocked reorder planned prep par thrown binned loss "
     "lost shrinkage restmenge abfallmenge liefermenge produktionsmenge sobrante produite producida -bestand "
     "rest retoure geliefert invendus merma sobras estoque existencias stok sisa остаток 在庫 廃棄 库存 재고 "
     "폐기"},
    {figure::other_count, word_place::among_known,
     "void voids voided refund refunds refunded return returns returned cancelled canceled exchanged "
     "modifier customer clients client guests guest covers people transactions receipts tickets visits staff "
     "employees age rating attendance hours kunden gaste clientes couverts 客数 人数 고객"},
    {figure::other_count, word_place::anywhere, "previous prev past lag yesterday cumulative"},
    {figure::units, word_place::among_known,
     "quantity quantities -qty sold units pcs pieces portions servings consumed served demand -menge -anzahl "
     "stuck stk verkauft verkaufsmenge absatzmenge quantite qte vendu vendus vendue vendues cantidad cant "
     "unidades vendido vendidos vendida vendidas quantita pezzi pz venduti quantidade qtd qtde aantal "
     "verkocht antal antall kpl ilosc adet miktar kuantitas terjual количество кол продано 数量 個数 点数 "
     "販売数 売上数 売上数量 销量 수량 판매량 판매수량"},
    {figure::identifier, word_place::last,
     "id no nr num number code zip phone sku plu barcode gtin ean upc index table ticket receipt transaction "
     "invoice"},
    {figure::identifier, word_place::among_known,
     "ref reference key row group category class -gruppe unnamed -nummer numero codigo kode kod barkod "
     "pedido kuitti код номер 番号 コード 编号 번호"},
    {figure::calendar_part, word_place::last, "time hour minute year month week weekday quarter"},
    {figure::calendar_part, word_place::among_known,
     "day dow date yr wk season jahr monat woche kw tag wochentag annee mois semaine jour ano anno mes mese "
     "semana dia jaar maand tahun bulan ay aylar yil год месяц"},
    {figure::share, word_place::last, "rate proportion percent percentage pct ratio"},
    {figure::share, word_place::among_known, "share 率"},
    {figure::day_feature, word_place::anywhere,
     "is temperature temp rain rainfall precipitation sunshine wind humidity weather holiday weekend weekday "
     "promotion promo closed open customers visitors footfall forecast"},
    {figure::day_feature, word_place::among_known,
     "speed mm grad degrees holidays school event snow cloud tmax tmin tavg -temperatur temperatura wetter "
     "regen feiertag ferien meteo pluie ferie lluvia festivo 気温 天気 기온"},
    {figure::money, word_place::among_known,
     "till float kasse gross cash card credit brutto netto bruto brutas brutos netas netos ttl toplam 売上"},
    {figure::units_or_money, word_place::among_known,
     "sales amount ventas venta ventes vendas venda vendite verkauf verkaufe penjualan jumlah satis sprzedaz "
     "продажи"},
    {figure::total, word_place::last, "total"},
});

/// Folded labels of units of measure, and how many pieces, kilograms or litres each is.
struct unit_of_measure {
  std::string_view labels;
  std::string_view base;
  double size;
};

constexpr auto units_of_measure = std::to_array<unit_of_measure>({
    {"unit units ea each pc pcs piece pieces item items no nos stk st stuck un und unidad unidades unite u "
     "pz szt шт 個 개",
     "pieces", 1},
    {"pair pairs", "pieces", 2},
    {"halfdozen", "pieces", 6},
    {"dozen dozens doz dz dutzend douzaine douzaines docena docenas duzia", "pieces", 12},
    {"kg kgs kilo kilos kilogram kilograms kilogramm кг", "kg", 1},
    {"g gr gram grams gramm gramme grammes г", "kg", 0.001},
    {"lb lbs pound pounds", "kg", 0.45359237},
    {"oz ounce ounces", "kg", 0.028349523125},
    {"l lt ltr litre litres liter liters л", "litres", 1},
    {"cl", "litres", 0.01},
    {"ml мл", "litres", 0.001},
    // Nothing says how much these hold.
    {"box boxes bx caja cajas caixa boite", "boxes", 1},
    {"case cases cs crate crates carton cartons ctn kiste karton", "cases", 1},
    {"tray trays blech", "trays", 1},
    {"pack packs pk packet packets packung pkg", "packs", 1},
    {"bag bags sack sacks", "bags", 1},
});

/// The unit that a label names, if it is a known one.
inline const unit_of_measure* find_unit(std::string_view label) {
  const auto* const found = std::ranges::find_if(
      units_of_measure,
      [key = heading_key(label)](const unit_of_measure& unit) { return has_word(unit.labels, key); });
  return found == units_of_measure.end() ? nullptr : found;
}

}  // namespace planner::reading
