package dev.querybundle.examples.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.Optional;
import org.junit.jupiter.api.Test;

/** How an application tests its own logic, with no database. */
class AccountsTest {
  @Test
  void aTransferIsLoggedAndMovesTheMoney() {
    Ledger ledger = mock(Ledger.class);
    when(ledger.getBalance("ann")).thenReturn(Optional.of(70L));
    Accounts accounts = new Accounts(ledger, new Attempts(ledger));

    accounts.transfer("ann", "bob", 30);

    verify(ledger).logAttempt("ann", 30);
    verify(ledger).addToBalance("ann", -30);
    verify(ledger).addToBalance("bob", 30);
    assertThat(accounts.balance("ann")).isEqualTo(70);
  }
}
