CREATE TABLE note (body TEXT NOT NULL, spare TEXT);
-- querybundle:step first_note
