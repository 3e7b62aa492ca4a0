@QueryBundle(value = "db/queries.json", schema = "db/migrations")
package com.example.shop;

import dev.querybundle.QueryBundle;
