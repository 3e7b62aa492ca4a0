-- name: add_shed(id, label, code, currency)
-- args: {"code": {"secret": true, "nullable": true}}
INSERT INTO shed (id, label, code, currency) VALUES (:id, :label, :code, :currency);

-- name: count_sheds
-- scalar: true
SELECT count(*) FROM shed;

-- name: GetShed :one
SELECT id, label, currency FROM shed WHERE id = sqlc.arg(id);

-- name: add_tool(id, shed_id, label, price, care, bought)
INSERT INTO tool (id, shed_id, label, price, care, bought) VALUES (:id, :shed_id, :label, :price, :care, :bought);

-- name: restock(id, more)
UPDATE tool SET stock = stock + :more WHERE id = :id;

-- name: tool_with_shed
-- nest: {"shed": {"one": ["s.id", "s.label"]}}
SELECT t.stock, t.care, s.id, s.label FROM tool t JOIN shed s ON s.id = t.shed_id WHERE t.id = :id;

-- name: tool_labels
-- key: "s.id"
-- nest: {"tools": {"key": "t.id", "list": ["t.label"], "scalar": true}}
SELECT s.id, t.id, t.label FROM shed s LEFT JOIN tool t ON t.shed_id = s.id ORDER BY 1, 2;

-- name: search_tools
-- page: true
-- args: {"sort": {"enum": {"newest": "id DESC", "label": "label"}, "default": ["newest"]}}
-- allow: ["scan"]
SELECT id, label FROM tool WHERE shed_id = :shed ?[@priced: AND price IS NOT NULL] ORDER BY ~[sort], id;

-- name: find_tools
-- scalar: true
SELECT id FROM tool WHERE (shed_id, label) IN :[keys] ORDER BY id;
