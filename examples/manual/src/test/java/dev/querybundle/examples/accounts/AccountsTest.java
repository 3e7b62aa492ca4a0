package dev.querybundle.examples.accounts;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Db;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AccountsTest {
  private static final AccountId ANN = new AccountId(1);

  private final ObjectMapper mapper = new ObjectMapper();
  private final Db db = Db.open("jdbc:sqlite::memory:");

  @BeforeEach
  void signUp() {
    Schema.migrate(db);
    SignUp.execute(db, new SignUp.Params(ANN, "sesame"));
  }

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void jacksonReadsParamsAndWritesRows() throws Exception {
    Visit.Params params =
        mapper.readValue("{\"id\": 1, \"seen\": \"2024-03-01T10:00:00Z\"}", Visit.Params.class);
    String reply = mapper.writeValueAsString(Visit.one(db, params));
    assertThat(reply).isEqualTo("{\"id\":1,\"level\":1,\"seen\":\"2024-03-01T10:00:00Z\"}");
  }

  @Test
  void theCountsShowTheStaleItem() {
    Promote.Params fromFirst = new Promote.Params(ANN, (short) 1);
    List<Promote.Params> promotions = List.of(fromFirst, fromFirst);
    int stale = Promote.batchCounts(db, promotions).indexOf(0L);
    assertThat(stale).isEqualTo(1);
  }

  @Test
  void aConverterIsSupplied() {
    Db themed = db.withConverter(new Themes(mapper));
    assertThat(Restyle.one(themed, new Theme("red", 12))).isEqualTo(new Theme("red", 12));
  }
}
