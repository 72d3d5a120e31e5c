#pragma once

#include "planner/input/table/columns.hpp"

// The columns of suppliers' terms, of chains and of a shop's own orders.

namespace planner::reading::roles {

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
constexpr role delivery_fee{"delivery_fee", "deliveryfee deliverycharge deliverycost shippingfee shippingcost fee"};
constexpr role min_value{"min_value",
                         "minvalue minimumvalue minordervalue minimumordervalue minspend minimumspend mov "
                         "mindestbestellwert"};
constexpr role free_from{"free_from", "freefrom freedeliveryfrom freeshippingfrom freedeliverythreshold"};

constexpr role use{"use", "use uses usage"};
constexpr role where{"where", "where appliesto filter"};

constexpr role order{"order", "order orders orderquantity orderqty ordered myorder quantity qty units menge"};

}  // namespace planner::reading::roles
