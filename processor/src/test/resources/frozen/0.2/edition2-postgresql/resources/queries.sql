-- $unknown: true
-- $types: {"java.time.OffsetDateTime": {"databaseTypes": ["timestamptz"]}}

-- name: put_guest(id, mood)
INSERT INTO inn.guest (id, mood) VALUES (:id, :mood) ON CONFLICT (id) DO UPDATE SET mood = excluded.mood;

-- name: Stay :exec
UPDATE inn.guest SET nights = nights + $2, seen = $3 WHERE id = $1;

-- name: remove_guest
DELETE FROM inn.guest WHERE id = :id;

-- name: get_guest
SELECT * FROM inn.guest WHERE id = :id;

-- name: guests
-- nest: {"guests": "json"}
SELECT sum(g.nights) AS nights, json_agg(g ORDER BY g.id) FILTER (WHERE g.id < 2) AS guests FROM inn.guest g;
