package dev.querybundle.spring.app;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.TestPropertySource;
import org.springframework.transaction.annotation.Transactional;

/** What holds under {@code @JdbcTest}, whose package differs between the versions of Boot. */
@TestPropertySource(
    properties = {
      "spring.test.database.replace=none",
      "spring.datasource.url=jdbc:sqlite::memory:",
      "spring.datasource.hikari.maximum-pool-size=1"
    })
// As @JdbcTest is, which does not reach a method that is declared here.
@Transactional
abstract class JdbcSlice {
  @RepeatedTest(2)
  void eachTestHasTheInterfaceAndIsRolledBack(@Autowired Ledger ledger) {
    ledger.openAccount(new AccountId(1), "ann", 0);

    assertThat(ledger.names()).containsExactly("ann");
  }
}
