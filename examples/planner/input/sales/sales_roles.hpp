#pragma once

#include <array>
#include <string_view>

#include "planner/input/table/columns.hpp"

// The columns of a demand file, with the headings that tills and spreadsheets give them.

namespace planner::reading::sales_roles {

constexpr role date{"date",
                    "date businessdate salesdate saledate orderdate transactiondate invoicedate dates datum "
                    "fecha data дата 日期 日付 day tag jour dia ds datetime timestamp time week period"};
constexpr role year{"year", "year yr jahr annee ano anno jaar 年"};
constexpr role month{"month", "month monat mois mes mese maand 月"};
constexpr role day{"day", "dayofmonth day date tag jour dia giorno dag 日"};
constexpr role time{"time",
                    "time timeofday hour transactiontime ordertime saletime uhrzeit zeit heure hora ora tid "
                    "tijd godzina время 時間 時刻 会計時間 时间"};
constexpr role weight{"weight", "weight weights scenarioweight dayweight"};

constexpr role product{
    "product",
    "product productname producttitle productdetail menuitem menuitemname lineitemname lineitem "
    "orderlinesproduct orderlinesproductname fullproductname productvariant item itemname itemtitle article "
    "articlename artikelname artikelbezeichnung produktname 商品名 name itemdescription productdescription "
    "rowlabels sku lineitemsku itemsku productsku productid productcode itemid itemcode itemno itemnumber "
    "itemnbr stockcode plu products items uniqueid produkt artikel produit producto articulo prodotto "
    "articolo produto товар 商品 productservice artikeltext メニュー名 商品名称 상품명 наименование urun "
    "description details title beschreibung bezeichnung designation libelle descripcion descrizione "
    "descricao omschrijving namn naam nazwa"};
/// Those of its headings that a column of remarks can have too.
constexpr std::string_view vague_product_headings =
    "details title beschreibung bezeichnung designation libelle descripcion descrizione descricao "
    "omschrijving";
constexpr role variant{"variant", "pricepointname variant variation itemvariation varianttitle variante"};

// "sales" and "amount" can be money, so they yield to any other.
constexpr role quantity{
    "quantity",
    "quantity qty quantitysold qtysold soldqty soldquantity salesqty salesquantity netquantity netqty nosold "
    "numbersold unitssold itemssold netitemssold lineitemquantity itemquantity itemqty productquantity "
    "productqty orderlinesquantity transactionqty quantityordered qtyordered orderedquantity units unitsales "
    "totalqty totalquantity totalunits totalsold numberofitems sumofqty sumofquantity sumqty sumquantity "
    "demand sold count pieces pcs menge anzahl stuck absatz quantite qte qtevendue quantitevendue cantidad "
    "unidades uds quantita qta quantidade qtd qtde aantal antal antall ilosc adet количество колво 数量 "
    "販売数量 注文数量 销售数量 수량 y sales amount"};
constexpr role refunds{
    "refunds",
    "itemsrefunded unitsrefunded refundedquantity refundedqty quantityrefunded qtyrefunded "
    "refundquantity refundqty"};

constexpr role price{
    "price",
    "unitprice lineitemprice itemprice priceperunit priceeach sellingprice orderlinesunitprice "
    "productprice price retailprice einzelpreis preis prixunitaire prix precio prezzo preco "
    "prijs pris cena fiyat цена 単価 販売単価 価格 单价 단가"};
/// What all units of a row were sold for.
constexpr role takings{
    "takings",
    "grosssales productsales grossprice itemrevenue linetotal netsales netprice totalsales "
    "totalprice finalprice revenue takings umsatz total sales amount"};

constexpr role shop{
    "shop",
    "shop shopname store storename location locationname storelocation outlet branch site shopid "
    "storeid storeno storenumber storenbr storecode locationid filiale standort magasin tienda "
    "negozio loja winkel 店舗"};
constexpr role receipt{
    "receipt",
    "receipt receiptnumber receiptno receiptid transaction transactionid transactionno "
    "transactionnumber orderid ordernumber orderno orderref orderreference ticket ticketnumber "
    "ticketno ticketid invoice invoiceno invoicenumber invoiceid checkid checknumber billno "
    "saleid bon bonnr bonnummer belegnummer transaktionsnummer kvittonummer 取引id 取引no 订单号 영수증번호"};

// A row's standing is told by a flag, by the status of its sale, or by the type of the event.
constexpr role voided{"void",
                      "void voided isvoid isvoided voidflag voiddate voidedat cancelled canceled iscancelled "
                      "iscanceled cancelledat canceledat deleted isdeleted storno storniert "
                      "stornokennzeichen annule anulado 取消区分"};
constexpr role refunded{"refunded", "refunded isrefunded refund isrefund isreturn"};
constexpr role status{
    "status",
    "status orderstatus financialstatus paymentstatus transactionstatus salestatus itemstatus "
    "linestatus receiptstatus orderstate orderpaymentstate checkstatus ticketstatus invoicestatus state "
    "statut estado stato situacao durum 订单状态"};
constexpr role event{
    "type", "eventtype receipttype transactiontype saletype linetype type typ tipo transaktionsart 取引種別"};
/// Headings that a web shop fills only in the first row of an order.
constexpr std::string_view order_headings =
    "financialstatus orderstatus paymentstatus cancelledat canceledat";

constexpr role sold_out{"sold_out", "soldout issoldout stockout outofstock ausverkauft"};
constexpr role in_stock{"in_stock", "instock isinstock"};
constexpr role delivered{"delivered", "delivered geliefert"};
constexpr role leftover{"leftover", "leftover leftovers unsold"};

/// What --map can name.
constexpr std::array all{date,     year,    month, day,      time,     weight,    product,
                         quantity, refunds, price, takings,  shop,     receipt,   voided,
                         refunded, status,  event, sold_out, in_stock, delivered, leftover};

/// A column whose heading ends in one of these words may hold numbers, but not units sold.
constexpr std::string_view bookkeeping_words =
    "id no nr num number code zip phone sku plu barcode gtin ean upc index table ticket receipt transaction "
    "invoice price tax taxes vat total subtotal discount discounts revenue takings cost profit margin rate "
    "fee money proportion tip tips commission time hour minute year month week weekday quarter preis prix "
    "precio umsatz betrag mwst";
/// A column whose heading has one of these words describes the day.
constexpr std::string_view feature_words =
    "is temperature temp rain rainfall precipitation sunshine wind humidity weather holiday weekend weekday "
    "promotion promo closed open customers visitors footfall forecast";

}  // namespace planner::reading::sales_roles
