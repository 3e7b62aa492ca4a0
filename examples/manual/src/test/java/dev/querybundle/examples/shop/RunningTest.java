package dev.querybundle.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.querybundle.Db;
import dev.querybundle.Pipeline;
import dev.querybundle.TransactionOptions;
import dev.querybundle.ViolationException;
import dev.querybundle.examples.OnBothDatabases;
import dev.querybundle.json.JsonApi;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RunningTest extends OnBothDatabases {
  @BeforeEach
  void addUser() {
    Schema.migrate(db);
    AddUser.execute(db, 1, "ann", "ann@example.com");
  }

  @Test
  void aBatchGoesInAndAStreamComesOut() {
    Iterable<AddUser.Params> users =
        () ->
            LongStream.range(2, 2000)
                .mapToObj(id -> new AddUser.Params(id, "user", null))
                .iterator();
    long added = AddUser.batch(db, users);

    try (Stream<Contact> contacts = Contacts.stream(db)) {
      assertThat(contacts.filter(contact -> contact.email() == null).count())
          .isEqualTo(added)
          .isEqualTo(1998);
    }
  }

  @Test
  void aBatchReturnsItsRowsInInputOrder() {
    List<String> statuses =
        Register.batch(
            db, List.of(new Register.Params(9, "bo", "new"), new Register.Params(8, "cy", null)));

    assertThat(statuses).containsExactly("new", "active");
  }

  @Test
  void aPipelineRunsItsCallsInOrder() {
    Pipeline pipeline = db.pipeline();
    Supplier<Long> added = pipeline.execute(AddUser.call(2, "bo", null));
    Supplier<GetUser.Row> user = pipeline.one(GetUser.call(2));
    Supplier<List<Contact>> contacts = pipeline.list(Contacts.call());
    pipeline.run();
    String name = user.get().name();

    assertThat(List.of(added.get(), name, contacts.get().size())).isEqualTo(List.of(1L, "bo", 2));
  }

  @Test
  void anOldReleaseRestartsUnlessItsQueriesNeedWhatIsGone() {
    Schema.migrator().tableLockTimeout(Duration.ofMillis(500), 10).migrate(db);
    Schema.migrator().forQueries(Queries.BUNDLE).acceptingNewer().migrate(db);
    db.withConnection(
        connection ->
            connection.createStatement().execute("ALTER TABLE users DROP COLUMN version"));

    assertThat(Schema.migrator().forQueries(Queries.BUNDLE).verify(db).fits()).isFalse();
    assertThat(Schema.migrator().forQueries(Queries.BUNDLE.only("get_user")).verify(db).fits())
        .isTrue();
  }

  @Test
  void aStaleVersionChangesNothing() {
    RenameUser.executeOne(db, "anna", 1, 1);

    assertFails(3100, () -> RenameUser.executeOne(db, "annie", 1, 1));
    assertThat(GetUser.one(db, 1).name()).isEqualTo("anna");
  }

  @Test
  void aTakenEmailIsACatchThatUndoesOnlyItsSavepoint() {
    List<String> taken = new ArrayList<>();
    db.useTransaction(
        tx -> {
          try {
            tx.useTransaction(inner -> AddUser.execute(inner, 2, "bo", "ann@example.com"));
          } catch (ViolationException e) {
            taken.addAll(e.columns());
            AddUser.execute(tx, 2, "bo", null);
          }
        });

    assertThat(taken).containsExactly("email");
    assertThat(Emails.list(db)).containsExactly("ann@example.com", null);
  }

  @Test
  void aTransactionTakesOptions() {
    TransactionOptions serializable =
        TransactionOptions.defaults()
            .isolation(TransactionOptions.Isolation.SERIALIZABLE)
            .retries(5);
    long added = db.transaction(serializable, tx -> AddUser.execute(tx, 2, "bo", null));

    assertThat(added).isEqualTo(1);
    assertFails(
        3420,
        () ->
            db.useTransaction(
                TransactionOptions.defaults().readOnly(),
                tx -> AddUser.execute(tx, 3, "cy", null)));
  }

  @Test
  void asyncGivesAFuture() throws Exception {
    CompletableFuture<GetUser.Row> user =
        db.withTimeout(Duration.ofSeconds(30)).async(tx -> GetUser.one(tx, 1));

    assertThat(user.get().name()).isEqualTo("ann");
  }

  @Test
  void aListenerSeesEachQuery() {
    List<String> log = new ArrayList<>();
    Db watched = db.withListener(event -> log.add(event.queryName() + " " + event.rows()));

    GetUser.one(watched, 1);
    assertThat(log).containsExactly("get_user 1");
  }

  @Test
  void migratingAgainChangesNothing() {
    Schema.migrate(db); // applies what is pending
    Schema.verify(db).requireFit(); // or only checks, where something else migrates

    assertThat(Emails.list(db)).containsExactly("ann@example.com");
  }

  @Test
  void jsonComesAsNodesTextOrBytes() {
    JsonNode params = new ObjectMapper().createObjectNode().put("user_id", 1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    JsonApi api = JsonApi.of(Queries.BUNDLE); // thread-safe: keep it

    ArrayNode rows = api.run(db, "get_user", params).data(); // Jackson 2's nodes
    String text = api.text().run(db, "get_user", "{\"user_id\": 1}").data(); // plain text
    api.write(db, "get_user", params, out); // streamed

    assertThat(List.of(rows.toString(), text, out.toString(StandardCharsets.UTF_8)))
        .containsOnly("[{\"id\":1,\"name\":\"ann\",\"email\":\"ann@example.com\"}]");
  }

  @Test
  void jdbcIsAtHand() {
    String product =
        db.withConnection(connection -> connection.getMetaData().getDatabaseProductName());

    assertThat(product).isEqualToIgnoringCase(dialect.key());
  }
}
