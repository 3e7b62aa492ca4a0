-- $interface: "Shop"
-- $ids: ["product", "purchase"]
-- $jackson: true

-- name: add_product
-- row: "Product"
-- expect: "one"
-- args: {"name": {"range": [1, 100]}}
INSERT INTO product (name, category, price, stock) VALUES (:name, :category, :price, :stock) RETURNING *;

-- name: search_products
-- row: "Product"
-- page: true
-- args: {"sort": {"enum": {"name": "name", "price": "price", "price_desc": "price DESC"}}, "limit": {"range": [1, 100]}}
SELECT * FROM product ?[WHERE category = :category] ORDER BY ~[sort], id;

-- name: patch_product
-- Changes what is given. A null note clears it.
-- row: "Product"
-- expect: "one"
UPDATE product SET ?[price = :price], ?[note = :note] WHERE id = :id RETURNING *;

-- name: take_from_stock(id, quantity)
-- Gives the price.
-- scalar: true
-- expect: "one"
UPDATE product SET stock = stock - :quantity WHERE id = :id RETURNING price;

-- name: add_purchase
-- scalar: true
-- expect: "one"
INSERT INTO purchase (customer) VALUES (:customer) RETURNING id;

-- name: add_line
INSERT INTO line (purchase_id, product_id, quantity, price) VALUES (:purchase_id, :product_id, :quantity, :price);

-- name: get_purchase
-- expect: "one"
-- key: "id"
-- nest: {"lines": {"key": "product_id", "list": ["product_id", "name", "quantity", "price"]}}
SELECT p.id, p.customer, l.product_id, product.name, l.quantity, l.price
FROM purchase p
  JOIN line l ON l.purchase_id = p.id
  JOIN product ON product.id = l.product_id
WHERE p.id = :id ORDER BY l.product_id;
