package dev.querybundle.spring.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.spring.Paging;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

final class WebTest {
  private static ConfigurableApplicationContext application;

  @RestController
  record Accounts(Ledger ledger) {
    @GetMapping("/accounts")
    String search(Pageable pageable) {
      Search.Params params =
          new Search.Params(Paging.phrases(pageable.getSort(), Search.Sort.NAME));
      Page<String> page =
          Paging.page(pageable, (offset, limit) -> ledger.search(params, offset, limit));
      return page.getContent() + " of " + page.getTotalElements();
    }

    @GetMapping("/accounts/{id}")
    String balance(@PathVariable AccountId id) {
      return ledger.getBalance(id).toString();
    }

    @GetMapping("/echo")
    String echo(@RequestParam List<Search.Sort> sort, @RequestParam Optional<AccountId> id) {
      return sort + " " + id;
    }
  }

  static final class Spans implements ObservationHandler<Observation.Context> {
    final List<Observation.Context> ended = new CopyOnWriteArrayList<>();

    @Override
    public void onStop(Observation.Context context) {
      ended.add(context);
    }

    @Override
    public boolean supportsContext(Observation.Context context) {
      return "querybundle.query".equals(context.getName());
    }
  }

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    application =
        Application.start(
            Application.newDatabase(Dialect.SQLITE, folder),
            List.of(Accounts.class, Spans.class),
            "spring.main.web-application-type=servlet",
            "server.address=127.0.0.1",
            "server.port=0",
            "management.endpoint.health.show-details=always");
    Ledger ledger = application.getBean(Ledger.class);
    ledger.openAccount(new AccountId(1), "bo", 5);
    ledger.openAccount(new AccountId(2), "ann", 5);
    ledger.openAccount(new AccountId(3), "cy", 1);
  }

  @AfterAll
  static void stop() {
    application.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /accounts                                | [ann, bo, cy] of 3
          /accounts?size=2&page=1                  | [cy] of 3
          /accounts?size=2&page=5                  | [] of 3
          /accounts?sort=name,desc                 | [cy, bo, ann] of 3
          /accounts?sort=balance&sort=name,asc     | [cy, ann, bo] of 3
          /accounts/3                              | Optional[1]
          /echo?sort=most+money,name_desc&id=7     | [MOST_MONEY, NAME_DESC] Optional[AccountId[value=7]]
          /echo?sort=name&id=                      | [NAME] Optional.empty
          """)
  void pagesIdsAndLabelsBind(String path, String reply) throws Exception {
    assertThat(get(path).body()).isEqualTo(reply);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/accounts?sort=id",
        "/accounts?sort=balance,desc",
        "/accounts?sort=name,ignorecase",
        "/accounts?size=51",
        "/accounts/x",
        "/accounts/9223372036854775808",
        "/echo?sort=oldest"
      })
  void whatTheQueryDoesNotAllowIsTheClientsFault(String path) throws Exception {
    assertThat(get(path).statusCode()).isEqualTo(400);
  }

  @Test
  void anUnknownSortIsAnsweredWithTheKnownOnes() throws Exception {
    assertThat(get("/accounts?sort=id").body())
        .contains("name; name,desc; balance,asc; most money");
  }

  @Test
  void aQueryIsATimerAndAChildOfItsRequestWithNoValueInEither() throws Exception {
    List<Observation.Context> ended = application.getBean(Spans.class).ended;
    ended.clear();
    get("/accounts/1");
    assertThatThrownBy(
            () -> application.getBean(Ledger.class).openAccount(new AccountId(1), "private", 0))
        .isInstanceOf(RuntimeException.class);

    assertThat(ended)
        .extracting(Observation.Context::getContextualName)
        .containsExactly("get_balance", "open_account");
    assertThat(ended.get(0).getParentObservation().getContextView().getName())
        .isEqualTo("http.server.requests");
    assertThat(ended.get(1).getError()).hasMessageContaining("3010").hasNoCause();
    assertThat(ended.toString()).doesNotContain("private");
    assertThat(
            application
                .getBean(MeterRegistry.class)
                .get("querybundle.query")
                .tags("query", "open_account", "outcome", "UNIQUE_VIOLATION")
                .timer()
                .count())
        .isOne();
  }

  @Test
  void healthIsDownWhileTheSchemaDoesNotFit() throws Exception {
    JdbcTemplate jdbc = application.getBean(JdbcTemplate.class);
    jdbc.execute("ALTER TABLE account RENAME balance TO total");
    HttpResponse<String> down = get("/actuator/health/querybundle");
    jdbc.execute("ALTER TABLE account RENAME total TO balance");

    assertThat(down.statusCode()).isEqualTo(503);
    assertThat(down.body()).contains("account.balance");
    assertThat(get("/actuator/health/querybundle").body()).contains("UP", "sqlite");
  }

  private static HttpResponse<String> get(String path) throws Exception {
    URI uri =
        URI.create(
            "http://127.0.0.1:"
                + application.getEnvironment().getProperty("local.server.port")
                + path);
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
  }
}
