#pragma once

#include "planner/input/table/columns.hpp"

// The columns of a shop's files, with the headings that people give them.

namespace planner::reading::roles {

constexpr role product{
    "product",
    "product productname producttitle item itemname itemtitle article name sku productid productcode itemid "
    "itemcode itemno itemnumber stockcode plu products items uniqueid produkt artikel produit "
    "producto articulo prodotto articolo produto товар 商品 description"};

constexpr role price{
    "price",
    "price sellingprice sellprice salesprice saleprice retailprice unitprice priceperunit "
    "priceeach verkaufspreis preis vk prix prixdevente precio prezzo preco prijs цена 价格 価格"};
constexpr role cost{
    "cost",
    "cost unitcost costperunit costeach costprice purchasecost purchaseprice buyprice "
    "buyingprice wholesaleprice costs cogs einkaufspreis kosten ek cout prixdachat coste costo "
    "custo себестоимость 成本 原価"};
constexpr role salvage{
    "salvage",
    "salvage salvagevalue salvageprice unitsalvage salvageperunit residualvalue scrapvalue "
    "leftovervalue restwert"};
constexpr role shortage_penalty{
    "shortage_penalty",
    "shortagepenalty penalty shortagecost stockoutpenalty stockoutcost penaltycost "
    "shortage goodwill goodwillcost"};
constexpr role min_order{"min_order",
                         "minorder minimumorder minorderqty minorderquantity minqty minquantity"};
constexpr role max_order{"max_order",
                         "maxorder maximumorder maxorderqty maxorderquantity maxqty maxquantity"};
constexpr role pack_size{
    "pack_size",
    "packsize casesize casepack unitsperpack unitspercase packqty ordermultiple batchsize "
    "lotsize pack"};
constexpr role on_hand{"on_hand",
                       "onhand stockonhand qtyonhand quantityonhand onhandqty instock stock inventory"};

constexpr role limit{"limit", "limit limitname constraint constraintname resource name limits restriction"};
constexpr role relation{"relation", "relation operator op sense sign comparison direction type"};
constexpr role bound{"bound", "bound rhs capacity available value amount limit"};

constexpr role fixed_cost{"fixed_cost", "fixedcost fixedordercost"};
constexpr role min_if_ordered{"min_if_ordered",
                              "minifordered minimumifordered moq minimumorderquantity minimumorderqty "
                              "mindestbestellmenge"};
constexpr role min_service_level{"min_service_level", "minservicelevel minimumservicelevel"};
constexpr role min_fill_rate{"min_fill_rate", "minfillrate minimumfillrate"};
constexpr role yield{"yield", "yield"};
// Beside a product, a "location" is as often its shelf.
constexpr role product_shop{"shop", "shop shopname store storename branch outlet shopid storeid filiale"};

constexpr role supplier{"supplier",
                        "supplier suppliername vendor vendorname lieferant fournisseur proveedor"};
constexpr role delivery_fee{"delivery_fee",
                            "deliveryfee deliverycharge deliverycost shippingfee shippingcost fee"};
constexpr role min_value{"min_value",
                         "minvalue minimumvalue minordervalue minimumordervalue minspend minimumspend mov "
                         "mindestbestellwert minorder minimumorder minimum"};
constexpr role free_from{"free_from",
                         "freefrom freedeliveryfrom freeshippingfrom freedeliverythreshold freeover "
                         "freeabove freedeliveryover freedeliveryabove freeshippingover"};

constexpr role use{"use", "use uses usage"};
constexpr role where{"where", "where appliesto filter"};

constexpr role order{"order", "order orders orderquantity orderqty ordered myorder quantity qty units menge"};

}  // namespace planner::reading::roles
