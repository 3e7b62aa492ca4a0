package dev.querybundle.processor.saved;

import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The answers of a bundle's last sound build, by {@link CacheKey}: a line with a checksum, and then
 * JSON as in a saved analysis. The checksum also shows a write that was cut short or raced another.
 */
record CacheFile(Path path) {
  /** Nothing if the file is missing or damaged. */
  Map<String, SavedAnswers> read() {
    try {
      String[] lines = Files.readString(path).split("\n", 2);
      return lines.length == 2 && lines[0].equals(checksum(lines[1]))
          ? AnswersReader.read(new StrictJson(new JsonMapper().readTree(lines[1])))
          : Map.of();
    } catch (IOException | StrictJson.Damage absent) {
      return Map.of();
    }
  }

  void write(Map<String, SavedAnswers> snapshots) {
    String json = AnswersWriter.write(snapshots).toString();
    try {
      Files.createDirectories(Objects.requireNonNull(path.getParent()));
      Files.writeString(path, checksum(json) + "\n" + json);
    } catch (IOException ignored) {
      // The next build asks the server again.
    }
  }

  private static String checksum(String json) {
    return Fingerprint.whole(List.of(json));
  }
}
