package dev.querybundle.examples.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.sql.Statement;
import org.eclipse.jetty.server.ServerConnector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LibraryServerTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @RegisterExtension final RunningLibrary library = new RunningLibrary();

  private HttpRequest.Builder request(String query, String body) {
    return HttpRequest.newBuilder(library.uri("/api/" + query)).POST(BodyPublishers.ofString(body));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return CLIENT.send(request.build(), BodyHandlers.ofString());
  }

  private HttpResponse<String> post(String query, String body) throws Exception {
    return send(request(query, body));
  }

  private static void assertProblem(HttpResponse<String> response, int status, int code) {
    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(response.headers().firstValue("Content-Type")).hasValue("application/problem+json");
    assertThat(response.body())
        .contains("\"code\":" + code)
        .doesNotContain("SELECT", "INSERT", "SQL");
  }

  @Test
  void listensOnLoopbackUnlessToldOtherwise() {
    ServerConnector connector =
        (ServerConnector) library.server().jettyServer().server().getConnectors()[0];
    assertThat(connector.getHost()).isEqualTo("127.0.0.1");
  }

  @Test
  void aQueryGivesItsRows() throws Exception {
    assertThat(
            post("find_books", "{\"subjects\": [\"nature\"], \"sort\": \"pages\", \"limit\": 1}")
                .body())
        .isEqualTo(
            "[{\"id\":3,\"title\":\"Tides and How to Read Them\",\"subject\":\"nature\",\"pages\":128}]");
  }

  @Test
  void aWriteGivesItsCountAndABrokenKeyIsAConflict() throws Exception {
    String loan = "{\"book_id\": 4, \"card\": \"123456\", \"due\": \"2030-01-31\"}";
    assertThat(post("lend_book", loan).body()).isEqualTo("{\"rowsAffected\":1}");
    assertThat(post("get_book", "{\"id\": 4}").body())
        .isEqualTo("[{\"id\":4,\"title\":\"Night Trains\",\"note\":null,\"due\":\"2030-01-31\"}]");
    assertProblem(post("lend_book", loan), 409, 3010);
  }

  @Test
  void aQueryThatIsNotListedIsNeitherRunNorDescribed() throws Exception {
    assertProblem(post("overdue_cards", "{\"today\": \"2030-01-01\"}"), 404, 2000);
    assertThat(send(HttpRequest.newBuilder(library.uri("/openapi.json"))).body())
        .contains("/api/find_books")
        .doesNotContain("overdue_cards", "SELECT");
  }

  @Test
  void badParametersAreTheClientsFault() throws Exception {
    assertProblem(post("get_book", "{}"), 400, 2010);
    assertProblem(post("find_books", "{\"txet\": \"a\"}"), 400, 2020);
    assertProblem(post("get_book", "{\"id\": "), 400, 2040);
  }

  @Test
  void aLargeBodyIsRefusedWhetherOrNotItStatesItsLength() throws Exception {
    String largest = " ".repeat(LibraryServer.LARGEST_BODY);
    assertThat(post("find_books", largest).statusCode()).isEqualTo(200);
    assertProblem(post("find_books", largest + " "), 413, 2050);
    byte[] chunked = (largest + " ").getBytes(UTF_8);
    assertProblem(
        send(
            request("find_books", "")
                .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(chunked)))),
        413,
        2050);
  }

  @Test
  void aPageOfAnotherSiteCannotRunAQuery() throws Exception {
    assertThat(
            send(request("find_books", "{}").header("Origin", "https://other.example"))
                .statusCode())
        .isEqualTo(403);
  }

  @Test
  void aSiteThatPointsItsNameAtLoopbackCannotRunAQuery() throws IOException {
    assertThat(statusLineForPageOf("localhost")).isEqualTo("HTTP/1.1 200 OK");
    assertThat(statusLineForPageOf("other.example")).isEqualTo("HTTP/1.1 403 Forbidden");
  }

  private String statusLineForPageOf(String name) throws IOException {
    String host = name + ":" + library.server().port();
    return statusLine("Host: " + host + "\r\nOrigin: http://" + host + "\r\n\r\n");
  }

  @Test
  void aBodyThatBreaksOffIsTheClientsFault() throws IOException {
    assertThat(statusLine("Host: localhost\r\nContent-Length: 100\r\n\r\n{}"))
        .isEqualTo("HTTP/1.1 400 Bad Request");
  }

  /** By hand, since HttpClient lets nobody choose the Host header or misstate a length. */
  private String statusLine(String headersAndBody) throws IOException {
    try (Socket socket = new Socket(library.uri("/").getHost(), library.server().port())) {
      socket
          .getOutputStream()
          .write(("POST /api/find_books HTTP/1.1\r\n" + headersAndBody).getBytes(UTF_8));
      socket.shutdownOutput();
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }

  @Test
  void noValueOrWordOfTheDriverReachesAReplyOrTheLog() throws Exception {
    library
        .db()
        .withConnection(
            connection -> {
              try (Statement statement = connection.createStatement()) {
                return statement.executeUpdate("DROP TABLE loan");
              }
            });
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream standardError = System.err;
    System.setErr(new PrintStream(log, true, UTF_8));
    HttpResponse<String> refused;
    HttpResponse<String> failed;
    try {
      refused =
          post("lend_book", "{\"book_id\": 1, \"card\": \"987654x\", \"due\": \"2030-01-31\"}");
      failed = post("lend_book", "{\"book_id\": 1, \"card\": \"987654\", \"due\": \"2030-01-31\"}");
    } finally {
      System.setErr(standardError);
    }
    assertProblem(refused, 400, 2020);
    assertProblem(failed, 500, 3000);
    assertThat(refused.body() + failed.body()).doesNotContain("987654", "loan");
    assertThat(log.toString(UTF_8))
        .contains("lend_book failed: 3000")
        .doesNotContain("987654", "loan");
  }
}
