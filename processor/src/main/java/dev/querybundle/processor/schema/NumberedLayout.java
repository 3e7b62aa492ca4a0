package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Tool;
import dev.querybundle.internal.migration.Version;
import dev.querybundle.internal.script.Sections;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Files that start with a number: {@code 0001_x.sql}, with or without sections, or {@code
 * 0001_x.up.sql} with its {@code .down.sql}.
 */
final class NumberedLayout implements MigrationLayout {
  static final String VERSION = "(\\d{4}-\\d\\d-\\d\\d(?:-\\d{6})?|\\d+(?:\\.\\d+)*)";

  private static final Pattern SCRIPT =
      Pattern.compile(VERSION + "(?:([-_. ]+)(.*?))??(?i:(?:\\.(up|down))?\\.sql)");
  private static final Pattern JOURNAL_TAG = Pattern.compile("\"tag\"\\s*:\\s*\"([^\"]*)\"");

  /** Some tools start a down section with a comment that could as well be prose. */
  private static final Pattern DOWN_IN_PLAIN_WORDS =
      Pattern.compile(
          "(?i)--+\\W*(\\+\\h*\\w+\\W+|goose\\W+|migrate\\W+)?(down|rollback|undo)( migration)?\\W*");

  @Override
  public boolean read(Path file, List<Path> siblings, MigrationFolder folder) {
    Matcher name = SCRIPT.matcher(file.getFileName().toString());
    if (!name.matches()) {
      return false;
    }
    String version = Version.dotted(name.group(1));
    if (folder.pathOf(file).contains("/")) {
      folder.refuse(
          file,
          "the tools that number their files do not look in subfolders, so this may not be meant to run; list its folder in the schema, after a comma, or leave it out with exclude");
    } else if (file.getFileName()
        .toString()
        .matches("(?i).*\\.(undo|rollback|revert|down(?!\\.sql$))\\..*")) {
      folder.refuse(
          file,
          "this may be a down script, which would run as a migration; name it like 0001_x.down.sql, or leave it out with exclude");
    } else if ("down".equalsIgnoreCase(name.group(4))) {
      folder.addUndo(version, file);
    } else {
      folder
          .add(this, Role.VERSIONED, version, name.group(3), file)
          .ifPresent(
              script -> {
                script.sortKey = sortKey(version);
                script.mayShareVersion = markOf(script).equals(MigrationFiles.SQL_MIGRATE);
                folder
                    .settings(file.resolveSibling("meta/_journal.json"))
                    .ifPresent(journal -> follow(journal, script, file, folder));
                refuseForeignMarks(script, file, folder);
              });
    }
    return true;
  }

  /** By name, a date comes after the timestamps of its day. */
  static String sortKey(String version) {
    return Version.of(version).asTimestamp('9').toString();
  }

  /** Drizzle runs the files that its journal lists, in that order. */
  private static void follow(
      String journal, MigrationSource script, Path file, MigrationFolder folder) {
    List<String> names =
        JOURNAL_TAG.matcher(journal).results().map(tag -> tag.group(1) + ".sql").toList();
    script.mayShareVersion = true;
    if (names.contains(script.path)) {
      script.sortKey = "0." + names.indexOf(script.path);
    } else if (names.stream()
        .map(SCRIPT::matcher)
        .anyMatch(
            listed ->
                listed.matches()
                    && !Version.of(script.version).isAfter(Version.of(listed.group(1))))) {
      folder.refuse(
          file,
          "meta/_journal.json passes over this file, so Drizzle never runs it; leave it out with exclude");
    }
  }

  private static void refuseForeignMarks(
      MigrationSource script, Path file, MigrationFolder folder) {
    String up = Sections.of(script.up.text(), folder.dialect()).up().text();
    List<Token> comments = new ArrayList<>();
    List<ScriptStatement> statements = ScriptStatement.split(up, folder.dialect(), comments::add);
    for (Token comment : comments) {
      if (Changelog.isFormattedSql(comment.text())) {
        folder.refuse(
            file,
            "this is part of a Liquibase changelog; name the master changelog itself as the schema");
      } else if (DOWN_IN_PLAIN_WORDS.matcher(comment.text()).matches()
          && statements.stream().anyMatch(each -> each.start() > comment.start())) {
        folder.refuse(
            file,
            "\""
                + comment.text().strip()
                + "\" may start a down section, which would then run; write -- migrate:down there if it does, and else reword it");
      }
    }
  }

  @Override
  public Optional<Path> locationOf(Path file) {
    return Optional.ofNullable(file.getParent())
        .filter(folder -> SCRIPT.matcher(file.getFileName().toString()).matches());
  }

  @Override
  public Optional<MigrationFiles> after(MigrationSource latest, String name, LocalDateTime now) {
    Matcher script = SCRIPT.matcher(latest.path);
    if (!script.matches()) {
      return Optional.empty();
    }
    String stem =
        MigrationFiles.nextVersion(script.group(1), now)
            + Objects.requireNonNullElse(script.group(2), "_")
            + name;
    return Optional.of(
        script.group(4) == null
            ? new MigrationFiles(stem + ".sql", null, markOf(latest), Map.of())
            : MigrationFiles.pair(stem + ".up.sql", stem + ".down.sql"));
  }

  private static String markOf(MigrationSource script) {
    return Stream.of(MigrationFiles.GOOSE, MigrationFiles.SQL_MIGRATE, MigrationFiles.DBMATE)
        .filter(
            mark ->
                Pattern.compile("(?im)^--\\s*" + Pattern.quote(mark.strip()) + "\\s*up\\b")
                    .matcher(script.up.text())
                    .find())
        .findFirst()
        .orElse("");
  }

  @Override
  public List<Tool> tools() {
    return List.of(
        Tool.SQLX,
        Tool.GOOSE,
        Tool.SQL_MIGRATE,
        Tool.GOLANG_MIGRATE,
        Tool.DBMATE,
        Tool.SUPABASE,
        Tool.DRIZZLE);
  }

  @Override
  public String shortName(String script) {
    return script.replaceFirst("(?i)\\.(up|down)\\.sql$", "");
  }
}
