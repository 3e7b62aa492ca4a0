-- name: fill
INSERT INTO customer VALUES (1, 'ann@example.com', NULL), (2, 'bob@example.com', 1);
INSERT INTO purchase VALUES (10, 2, 'paid', 'EUR'), (11, 2, 'open', NULL);
INSERT INTO item VALUES (100, 10, 'tea', NULL), (101, 10, 'jam', 'a gift');

-- name: get_purchase
-- key: "p.id"
-- nest: {
--   "buyer": {"one": ["c.*"]},
--   "referrer": {"key": "r.id", "optional": ["r.email"]},
--   "items": {"key": "i.id", "list": ["i.*"]}
-- }
SELECT p.*, c.*, r.id, r.email, i.*
FROM purchase p
  JOIN customer c ON c.id = p.customer_id
  LEFT JOIN customer r ON r.id = c.referrer_id
  LEFT JOIN item i ON i.purchase_id = p.id
WHERE p.id = :id ORDER BY i.id;

-- name: baskets
-- key: "p.id"
-- nest: {"products": {"key": "i.id", "list": ["product"], "scalar": true}}
SELECT p.id, i.id, i.product FROM purchase p LEFT JOIN item i ON i.purchase_id = p.id ORDER BY 1, 2;

-- name: search_purchases
-- page: true
-- args: {"sort": {"enum": {"newest": "id DESC", "state": "state"}, "default": ["newest"]}}
SELECT id, state FROM purchase WHERE customer_id = :customer
  ?[@priced: AND currency IS NOT NULL]
ORDER BY ~[sort], id;

-- name: find_items
-- returns: {"*": "auto", "note": "string"}
SELECT id, note FROM item WHERE (purchase_id, product) IN :[keys];
