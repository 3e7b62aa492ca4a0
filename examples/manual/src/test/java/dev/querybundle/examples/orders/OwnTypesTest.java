package dev.querybundle.examples.orders;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.examples.OnBothDatabases;
import dev.querybundle.json.JsonApi;
import java.util.Currency;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OwnTypesTest extends OnBothDatabases {
  private static final CustomerId ANN = new CustomerId(1);
  private static final CustomerId BO = new CustomerId(2);
  private static final PurchaseId FIRST = new PurchaseId(10);
  private static final PurchaseId SECOND = new PurchaseId(11);
  private static final Currency EURO = Currency.getInstance("EUR");

  @BeforeEach
  void addPurchases() {
    Schema.migrate(db);
    AddCustomer.execute(db, ANN, new Email("ann@example.com"), null);
    AddCustomer.execute(db, BO, new Email("bo@example.com"), ANN);
    AddPurchase.execute(db, new AddPurchase.Params(FIRST, ANN, State.ON_HOLD, EURO));
    AddPurchase.execute(db, new AddPurchase.Params(SECOND, ANN, State.OPEN, null));
    AddItem.batch(
        db, List.of(new AddItem.Params(1, FIRST, "tea"), new AddItem.Params(2, FIRST, "tea")));
  }

  @Test
  void valuesComeBackAsTheirClasses() {
    assertThat(PurchasesIn.list(db, List.of(State.OPEN, State.ON_HOLD)))
        .containsExactly(
            new PurchasesIn.Row(FIRST, ANN, State.ON_HOLD, EURO),
            new PurchasesIn.Row(SECOND, ANN, State.OPEN, null));
  }

  @Test
  void aConvertedValueHasThreeStates() {
    ChangeCurrency.executeOne(db, ChangeCurrency.Params.builder().id(FIRST).build());
    assertThat(PurchasesIn.one(db, List.of(State.ON_HOLD)).currency()).isEqualTo(EURO);
    ChangeCurrency.executeOne(db, ChangeCurrency.Params.builder().id(FIRST).currency(null).build());
    assertThat(PurchasesIn.one(db, List.of(State.ON_HOLD)).currency()).isNull();
  }

  @Test
  void aJoinIsReadAsParentsAndChildren() {
    Item tea = new Item("tea", null);
    List<Customers.Row> expected =
        List.of(
            new Customers.Row(
                ANN,
                new Email("ann@example.com"),
                null,
                List.of(
                    new Purchase(FIRST, State.ON_HOLD, List.of(tea, tea)),
                    new Purchase(SECOND, State.OPEN, List.of()))),
            new Customers.Row(
                BO,
                new Email("bo@example.com"),
                new Customers.Referrer(new Email("ann@example.com")),
                List.of()));

    assertThat(Customers.list(db)).isEqualTo(expected);
    try (Stream<Customers.Row> rows = Customers.stream(db)) {
      assertThat(rows.toList()).isEqualTo(expected);
    }
  }

  @Test
  void jsonHasTheStoredValuesAndObeysTheClasses() {
    JsonApi api = JsonApi.of(Queries.BUNDLE);
    ObjectNode params = new ObjectMapper().createObjectNode();

    assertThat(api.run(db, "customers", params).data().at("/0/purchases/0").toString())
        .isEqualTo(
            """
            {"purchase_id":10,"state":"on hold","items":[{"product":"tea","note":null},{"product":"tea","note":null}]}""");
    assertFails(
        2020,
        () ->
            api.run(
                db,
                "add_customer",
                params.put("id", 3).put("email", "nobody").putNull("referrer")));
  }
}
