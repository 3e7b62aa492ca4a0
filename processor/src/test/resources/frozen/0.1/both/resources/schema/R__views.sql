DROP VIEW IF EXISTS stock;
CREATE VIEW stock AS SELECT label, name FROM shelf s LEFT JOIN jar ON shelf_id = s.id;
