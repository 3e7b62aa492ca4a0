package dev.querybundle.processor.saved;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * A saved analysis on disk.
 *
 * @param name what messages call it
 */
record AnalysisFile(Path path, String name) {
  private static final int MOST_ON_A_LINE = 8;
  private static final String REWRITE =
      "; restore it, or write it again with -Aquerybundle.analysis=write";

  boolean exists() {
    return Files.exists(path);
  }

  Place place() {
    return Place.whole(name);
  }

  /** The snapshots by point; empty if an error was reported. */
  Optional<Map<String, SavedAnswers>> read(Report report) {
    String problem;
    try {
      StrictJson root =
          new StrictJson(
              JsonMapper.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                  .build()
                  .readTree(Files.readAllBytes(path)));
      int version = root.number("version");
      if (version <= AnswersWriter.VERSION) {
        return Optional.of(AnswersReader.read(root));
      }
      problem =
          "it has version "
              + version
              + ", and this release reads up to "
              + AnswersWriter.VERSION
              + "; upgrade QueryBundle, or write it again with -Aquerybundle.analysis=write";
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      problem = "it is not valid JSON" + line + REWRITE;
    } catch (StrictJson.Damage e) {
      problem = e.getMessage() + REWRITE;
    } catch (IOException e) {
      problem = e + REWRITE;
    }
    report.add(Message.UNREADABLE_ANALYSIS, place(), problem);
    return Optional.empty();
  }

  /** Replaces the file in one step, unless it says the same already. */
  void write(Map<String, SavedAnswers> snapshots, Report report) {
    String text = new JsonPrinter(AnalysisFile::spreads).print(AnswersWriter.write(snapshots));
    try {
      Path target = exists() ? path.toRealPath() : path;
      if (exists() && text.equals(currentText())) {
        return;
      }
      // Not createTempFile, whose file only its owner could read.
      Path draft = target.resolveSibling("." + UUID.randomUUID() + ".tmp");
      try {
        Files.write(draft, text.getBytes(StandardCharsets.UTF_8));
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      String problem =
          "cannot write the analysis (" + e + "); check that its folder may be written";
      report.add(Message.SET_UP, place(), problem);
    }
  }

  /** A checkout may have changed the line ends. */
  private String currentText() throws IOException {
    return new String(Files.readAllBytes(path), StandardCharsets.UTF_8).replace("\r\n", "\n");
  }

  /** Each column or parameter gets a line, so that a diff shows which changed. */
  private static boolean spreads(JsonNode parent, JsonNode child, int depth) {
    return holdsRecords(child)
        || (parent.isArray()
            ? child.has("probes")
            : child.isObject() || child.size() > MOST_ON_A_LINE);
  }

  private static boolean holdsRecords(JsonNode node) {
    return StrictJson.childrenOf(node)
        .anyMatch(child -> (node.isArray() && child.isObject()) || holdsRecords(child));
  }
}
