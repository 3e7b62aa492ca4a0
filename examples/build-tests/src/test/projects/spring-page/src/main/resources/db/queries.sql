-- $interface: "Notes"
-- $ids: ["note"]
-- $jackson: true

-- name: add_note
-- expect: "one"
INSERT INTO note (body) VALUES (:body) RETURNING id;

-- name: get_note
SELECT id, body FROM note WHERE id = :id;
