package dev.querybundle.examples.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.testing.ThrowawayPostgres;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** The service over HTTP, on a new database. */
final class OrdersTest {
  private static final String TWO_RAKES_AND_A_HOE =
      "{'customer': 'ann', 'items': [{'product': 1, 'quantity': 2}, {'product': 2, 'quantity': 1}]}";

  private static ThrowawayPostgres postgres;
  private static String url;
  private static ConfigurableApplicationContext application;

  private final HttpClient client = HttpClient.newHttpClient();
  private final JdbcTemplate jdbc = application.getBean(JdbcTemplate.class);

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    postgres = ThrowawayPostgres.start();
    url = postgres.newDatabase();
    application =
        SpringApplication.run(
            OrdersApplication.class,
            "--spring.datasource.url=" + url,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.main.banner-mode=off",
            "--logging.level.root=error");
  }

  @AfterAll
  static void stop() {
    if (application != null) {
      application.close();
      postgres.close();
    }
  }

  @BeforeEach
  void stockThreeProducts() {
    jdbc.execute("TRUNCATE product, purchase, line RESTART IDENTITY");
    send(
        "POST",
        "/products",
        "{'name': 'rake', 'category': 'hand tools', 'price': 12.50, 'stock': 5}");
    send(
        "POST",
        "/products",
        "{'name': 'hoe', 'category': 'hand tools', 'price': 9.99, 'stock': 1}");
    send("POST", "/products", "{'name': 'kale', 'category': 'seeds', 'price': 2, 'stock': 90}");
  }

  @Test
  void aSearchIsFilteredSortedAndPaged() {
    assertThat(send("GET", "/products?category=hand+tools&sort=price,desc&size=1&page=1", ""))
        .isEqualTo(
            "200 {'content':[{'id':2,'name':'hoe','category':'hand tools','price':9.99,'stock':1,'note':null}],"
                + "'page':{'size':1,'number':1,'totalElements':2,'totalPages':2}}");
    assertThat(send("GET", "/products", "")).containsSubsequence("hoe", "kale", "rake");
    assertThat(send("GET", "/products?sort=stock", "")).startsWith("400");
    assertThat(send("GET", "/products?category=bulbs", "")).startsWith("400");
  }

  @Test
  void anOrderComesBackWithItsLines() {
    String placed = send("POST", "/orders", TWO_RAKES_AND_A_HOE);

    assertThat(placed)
        .isEqualTo(send("GET", "/orders/1", ""))
        .isEqualTo(
            "200 {'id':1,'customer':'ann','lines':[{'productId':1,'name':'rake','quantity':2,'price':12.50},"
                + "{'productId':2,'name':'hoe','quantity':1,'price':9.99}]}");
    assertThat(send("GET", "/orders/2", "")).startsWith("404");
  }

  @Test
  void anOrderBeyondTheStockTakesNothing() {
    send("POST", "/orders", TWO_RAKES_AND_A_HOE);

    assertThat(send("POST", "/orders", TWO_RAKES_AND_A_HOE)).startsWith("409");
    assertThat(stock()).containsExactly(3, 0, 90);
  }

  @Test
  void aPatchTellsAMissingMemberFromANull() {
    assertThat(send("PATCH", "/products", "{'id': 3, 'note': 'curly'}"))
        .contains("'price':2.00", "'note':'curly'");
    assertThat(send("PATCH", "/products", "{'id': 3, 'price': 3}"))
        .contains("'price':3.00", "'note':'curly'");
    assertThat(send("PATCH", "/products", "{'id': 3, 'note': null}"))
        .contains("'price':3.00", "'note':null");
    assertThat(send("PATCH", "/products", "{'note': 'whose?'}")).startsWith("400");
  }

  @Test
  void anOrderThatMeetsAConcurrentChangeIsRetried() throws Exception {
    CompletableFuture<String> placed;
    try (Connection rival = DriverManager.getConnection(url);
        Statement statement = rival.createStatement()) {
      rival.setAutoCommit(false);
      statement.execute("UPDATE product SET price = 8 WHERE id = 2");
      placed = CompletableFuture.supplyAsync(() -> send("POST", "/orders", TWO_RAKES_AND_A_HOE));
      while (!placed.isDone()
          && jdbc.queryForList("SELECT FROM pg_locks WHERE NOT granted").isEmpty()) {
        Thread.sleep(10);
      }
      rival.commit();
    }

    // The first attempt drew id 1.
    assertThat(placed.get()).startsWith("200 {'id':2,").contains("'price':8.00");
    assertThat(stock()).containsExactly(3, 0, 90);
  }

  private List<Integer> stock() {
    return jdbc.queryForList("SELECT stock FROM product ORDER BY id", Integer.class);
  }

  /** Gives the status and the body. JSON is written with single quotes, both ways. */
  private String send(String method, String path, String body) {
    String port = application.getEnvironment().getProperty("local.server.port");
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
            .build();
    HttpResponse<String> reply =
        client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    return reply.statusCode() + " " + reply.body().replace('"', '\'');
  }
}
