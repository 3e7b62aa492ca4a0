package dev.querybundle.processor.tracking;

import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Pattern;

/** A file or folder that a bundle's classes depend on. That it is missing may matter too. */
public record Input(Path path, Scope scope) {
  /** Which of a folder's files count. */
  public enum Scope {
    /** Bundles, migrations and the migrations' settings. */
    SCRIPTS("(?is).*\\.(sql|jsonc?|toml)(\\.conf|\\.txt)?"),
    /** What a Liquibase changelog may include, which is a file of any name. */
    RESOURCES("(?is)(?!application(-.*)?\\.(properties|ya?ml)$).*");

    private final Pattern names;

    Scope(String names) {
      this.names = Pattern.compile(names);
    }
  }

  /** Changes with the names and the bytes of the files, and never with their times. */
  public String digest() {
    if (!Files.exists(path)) {
      return "missing";
    }
    try {
      return Files.isDirectory(path) ? digestOf(listing(path, new HashSet<>())) : ofFile(path);
    } catch (IOException e) {
      // The compiler reports it, if it needs the file.
      return "unreadable";
    }
  }

  private String listing(Path folder, Set<Path> visited) throws IOException {
    StringBuilder lines = new StringBuilder();
    for (Path entry : SourceFiles.list(folder, "", new Report())) {
      if (Files.isDirectory(entry)) {
        // A link may lead back to a folder above it.
        lines.append(visited.add(entry.toRealPath()) ? listing(entry, visited) : "");
      } else if (counts(entry.getFileName().toString())) {
        lines.append(entry).append(' ').append(new Input(entry, scope).digest()).append('\n');
      }
    }
    return lines.toString();
  }

  /** A saved analysis is an input of its own, of one bundle among those in its folder. */
  private boolean counts(String name) {
    return scope.names.matcher(name).matches() && !name.endsWith(".analysis.json");
  }

  private static String ofFile(Path file) throws IOException {
    MessageDigest digest = sha256();
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  static String digestOf(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
