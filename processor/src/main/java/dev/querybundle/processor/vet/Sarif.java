package dev.querybundle.processor.vet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes findings as SARIF 2.1.0, which code review shows beside the changed lines. */
public final class Sarif {
  private Sarif() {}

  /**
   * The log of one run.
   *
   * @param folder paths start at the repository that holds it, or else here
   */
  public static String of(Findings findings, Path folder) {
    URI root =
        Stream.iterate(folder, Objects::nonNull, Path::getParent)
            .filter(each -> Files.exists(each.resolve(".git")))
            .findFirst()
            .orElse(folder)
            .toUri();
    List<Problem> problems = findings.report().problems();
    ObjectNode log = JsonNodeFactory.instance.objectNode();
    log.put("$schema", "https://json.schemastore.org/sarif-2.1.0.json").put("version", "2.1.0");
    ObjectNode run = log.putArray("runs").addObject();
    ArrayNode rules =
        run.putObject("tool").putObject("driver").put("name", "QueryBundle").putArray("rules");
    problems.stream()
        .map(Problem::message)
        .distinct()
        .sorted()
        .forEach(
            message -> rules.addObject().put("id", message.code()).put("name", message.name()));
    run.put("columnKind", "unicodeCodePoints");
    ArrayNode results = run.putArray("results");
    for (Problem problem : problems) {
      ObjectNode result = results.addObject();
      result
          .put("ruleId", problem.message().code())
          .put("level", problem.message().isError() ? "error" : "warning");
      String subject = problem.subject().isEmpty() ? "" : problem.subject() + ": ";
      Optional<Findings.Location> location = findings.inReview(problem);
      boolean elsewhere = location.filter(at -> at.place().equals(problem.place())).isEmpty();
      String origin = elsewhere ? " (at " + problem.place() + ")" : "";
      result.putObject("message").put("text", subject + problem.text() + origin);
      location.ifPresent(at -> locate(result, root.relativize(at.file().toUri()), at.place()));
    }
    return log.toPrettyString() + "\n";
  }

  private static void locate(ObjectNode result, URI file, Place place) {
    ObjectNode location = result.putArray("locations").addObject().putObject("physicalLocation");
    location.putObject("artifactLocation").put("uri", file.toASCIIString());
    location.putObject("region").put("startLine", place.line()).put("startColumn", place.column());
  }
}
