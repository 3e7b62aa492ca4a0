/** The JDK's usual types, Jackson, a secret and a supplied converter. */
@QueryBundle(value = "db/accounts.json", schema = "db/accounts.sql")
package dev.querybundle.examples.accounts;

import dev.querybundle.QueryBundle;
