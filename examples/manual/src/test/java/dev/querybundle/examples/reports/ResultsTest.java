package dev.querybundle.examples.reports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Page;
import dev.querybundle.examples.OnBothDatabases;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ResultsTest extends OnBothDatabases {
  @BeforeEach
  void fill() {
    Schema.migrate(db);
    Fill.execute(db);
  }

  @Test
  void childrenNeedNoAliases() {
    GetPurchase.Row purchase = GetPurchase.one(db, 10);

    assertThat(purchase.buyer().email()).isEqualTo("bob@example.com");
    assertThat(purchase.referrer()).isEqualTo(new GetPurchase.Referrer("ann@example.com"));
    assertThat(purchase.items()).extracting(GetPurchase.Items::id).containsExactly(100L, 101L);
    assertThat(Baskets.list(db))
        .containsExactly(
            new Baskets.Row(10, List.of("tea", "jam")), new Baskets.Row(11, List.of()));
  }

  @Test
  void aPageHasItsTotal() {
    SearchPurchases.Params search = SearchPurchases.Params.builder().customer(2).build();
    Page<SearchPurchases.Row> page = SearchPurchases.page(db, search, 0, 1);

    assertThat(page).isEqualTo(new Page<>(List.of(new SearchPurchases.Row(11, "open")), 2));
    assertThat(
            SearchPurchases.list(
                db, SearchPurchases.Params.builder().customer(2).priced(true).build()))
        .containsExactly(new SearchPurchases.Row(10, "paid"));
  }

  @Test
  void aListMayHoldPairs() {
    List<FindItems.Row> found = FindItems.list(db, List.of(new FindItems.Keys(10, "jam")));

    assertThat(found).containsExactly(new FindItems.Row(101, "a gift"));
    assertFails(3120, () -> FindItems.list(db, List.of(new FindItems.Keys(10, "tea"))));
  }
}
