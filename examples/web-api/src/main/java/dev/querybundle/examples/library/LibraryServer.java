package dev.querybundle.examples.library;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.examples.library.db.Queries;
import dev.querybundle.json.ProblemDetails;
import dev.querybundle.json.WebApi;
import io.javalin.Javalin;
import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.Header;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries HTTP requests to the queries that clients may run. */
final class LibraryServer {
  static final String LOOPBACK = "127.0.0.1";
  static final int LARGEST_BODY = 64 * 1024;

  private static final Set<String> LOOPBACK_NAMES = Set.of(LOOPBACK, "localhost", "[::1]");
  private static final Logger LOG = LoggerFactory.getLogger(LibraryServer.class);

  /** A query that is added to the bundle stays private until it is listed here. */
  private static final WebApi API =
      WebApi.of(
          Queries.BUNDLE.only("find_books", "get_book", "add_book", "lend_book", "return_book"));

  private LibraryServer() {}

  static Javalin create(Db db) {
    String openApi = API.openApi().title("Lending library").basePath("/api").toJson();
    return Javalin.create(
        config -> {
          config.startup.showJavalinBanner = false;
          config.jetty.host = LOOPBACK;
          config.routes.before("/api/*", LibraryServer::refuseOtherSites);
          config.routes.post("/api/{query}", request -> run(db, request));
          config.routes.get(
              "/openapi.json", request -> request.contentType(ContentType.JSON).result(openApi));
          config.routes.exception(QueryException.class, LibraryServer::fail);
          SwaggerUi.addTo(config);
        });
  }

  private static void run(Db db, Context request) {
    byte[] body;
    try {
      body = request.bodyInputStream().readNBytes(LARGEST_BODY + 1);
    } catch (IOException brokenOff) {
      reply(request, ProblemDetails.of(ErrorCode.MALFORMED_JSON));
      return;
    }
    if (body.length > LARGEST_BODY) {
      reply(request, ProblemDetails.of(ErrorCode.LIMIT_EXCEEDED));
      return;
    }
    // Every query here has few rows. Collecting them lets even a late failure have its own status.
    ByteArrayOutputStream rows = new ByteArrayOutputStream();
    API.call(db, request.pathParam("query"), new ByteArrayInputStream(body), rows);
    request.contentType(ContentType.JSON).result(rows.toByteArray());
  }

  /**
   * A browser lets any page post to a server on loopback, but tells which page it was. Matching the
   * host is not enough there, since any site can point its own name at loopback.
   */
  private static void refuseOtherSites(Context request) throws UnknownHostException {
    String origin = request.header(Header.ORIGIN);
    if (origin == null) {
      return;
    }
    boolean onLoopback = InetAddress.getByName(request.req().getLocalAddr()).isLoopbackAddress();
    if (!origin.endsWith("://" + request.host())
        || (onLoopback && !LOOPBACK_NAMES.contains(request.req().getServerName()))) {
      throw new ForbiddenResponse();
    }
  }

  private static void fail(QueryException failure, Context request) {
    ProblemDetails problem = ProblemDetails.of(failure);
    if (problem.status() >= 500) {
      // Not the exception: its metadata and cause may hold a value, and its message a piece of SQL.
      LOG.error(
          "{} failed: {} {}", request.pathParam("query"), failure.code(), failure.errorCode());
    }
    reply(request, problem);
  }

  private static void reply(Context request, ProblemDetails problem) {
    request
        .status(problem.status())
        .contentType(ProblemDetails.MEDIA_TYPE)
        .result(problem.toJson());
  }
}
