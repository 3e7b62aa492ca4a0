@dev.querybundle.QueryBundle(value = "db/queries.sql", schema = "db/migration")
package com.example.notes;
