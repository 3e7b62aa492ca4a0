package dev.querybundle.internal.run;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs a test for each dialect and each kind of Db. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@CsvSource({
  "SQLITE, CONNECTION", "SQLITE, POOL", "SQLITE, POOL_WITHOUT_AUTOCOMMIT", "SQLITE, OPEN",
  "POSTGRESQL, CONNECTION", "POSTGRESQL, POOL", "POSTGRESQL, POOL_WITHOUT_AUTOCOMMIT",
      "POSTGRESQL, OPEN"
})
@interface OnEveryDb {}
