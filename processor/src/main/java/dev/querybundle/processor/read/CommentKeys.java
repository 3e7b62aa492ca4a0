package dev.querybundle.processor.read;

import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code -- key: JSON} from the comments of an SQL file. */
record CommentKeys(SourceFile file, List<String> known, Report report) {
  private static final Pattern KEY =
      Pattern.compile("--+\\h*(\\$?\\p{L}\\w*)\\h*([:=]?)\\h*(.*?)\\h*");
  private static final Pattern LIKE_JSON = Pattern.compile("[\\[{\"].*|true|false|null|\\d+");

  /**
   * @param prose the other comment lines
   */
  record Found(List<Json.Member> members, String prose) {}

  Found read(List<Token> tokens) {
    List<Token> lines = tokens.stream().filter(token -> token.text().startsWith("--")).toList();
    List<Json.Member> members = new ArrayList<>();
    Map<String, Place> taken = new HashMap<>();
    StringJoiner prose = new StringJoiner("\n");
    int readUpTo = 0;
    for (int i = 0; i < lines.size(); i++) {
      Token line = lines.get(i);
      Matcher key = KEY.matcher(line.text());
      if (line.start() < readUpTo) {
        continue;
      } else if (!key.matches() || !isMeantAsKey(key, lines.subList(i, lines.size()))) {
        prose.add(line.text().replaceFirst("^--+ ?", "").stripTrailing());
        continue;
      }
      Json.Text name = new Json.Text(file.at(line.start() + key.start(1)), key.group(1));
      Optional<JsonReader.Embedded> value = value(key, lines.subList(i, lines.size()), report);
      // After an error, the lines that follow may be the rest of the value.
      readUpTo = value.map(JsonReader.Embedded::end).orElse(Integer.MAX_VALUE);
      if (!known.contains(name.value()) || !key.group(2).equals(":")) {
        refuse(name, known);
      } else {
        value
            .map(found -> new Json.Member(name, found.json()))
            .filter(member -> member.claimKey(taken, report))
            .ifPresent(members::add);
      }
    }
    return new Found(members, prose.toString().strip());
  }

  /** For a comment that stands where no key is read. */
  void refuseKey(Token token) {
    Matcher key = KEY.matcher(token.text());
    if (token.kind() == Token.Kind.COMMENT
        && key.matches()
        && key.group(2).equals(":")
        && isAnyKey(key.group(1))
        && key.group(3).matches("[{\"].*|\\[\\h*(\".*|]|)|true|false|[12]")) {
      refuse(new Json.Text(file.at(token.start() + key.start(1)), key.group(1)), List.of());
    }
  }

  private void refuse(Json.Text key, List<String> here) {
    String name = key.value();
    if (here.contains(name)) {
      report.add(Message.MALFORMED_SQL_FILE, key.place(), "write a colon after " + name);
    } else if (isAnyKey(name)) {
      String where =
          name.startsWith("$")
              ? "before the file's first query"
              : "between a query's name and its SQL";
      report.add(
          Message.MALFORMED_SQL_FILE, key.place(), name + " is not read here; move it " + where);
    } else {
      report.add(Message.UNKNOWN_KEY, key.place(), name, Suggestion.hint(name, here));
    }
  }

  /** Prose may start with a key's word too, as in "returns: the newest rows". */
  private boolean isMeantAsKey(Matcher key, List<Token> lines) {
    String name = key.group(1);
    String value = key.group(3);
    boolean colon = key.group(2).equals(":");
    if (colon && known.contains(name)) {
      boolean unquotedWord =
          value.matches("[\\w.]*\\w|['‘“`][^'‘“`]*['’”`]") && !name.equals("description");
      if (name.startsWith("$") || unquotedWord || LIKE_JSON.matcher(value).matches()) {
        return true;
      }
    }
    boolean near =
        colon
            ? name.startsWith("$") || isAnyKey(name) || Suggestion.nearest(name, known).isPresent()
            : known.contains(name) && value.matches("\\{.*|true|false");
    return near && value(key, lines, new Report()).isPresent();
  }

  /** The value after a key. It may go on over the next comment lines, and must end one. */
  private Optional<JsonReader.Embedded> value(Matcher key, List<Token> lines, Report problems) {
    int start = lines.get(0).start() + key.start(3);
    String text =
        file.text()
            .substring(start, lines.get(lines.size() - 1).end())
            .replaceAll("(?m)(\\n\\h*)--", "$1  ");
    if (key.group(3).matches("\\p{L}[\\w.]*|['‘“`].*")
        && !LIKE_JSON.matcher(key.group(3)).matches()) {
      problems.add(
          Message.MALFORMED_JSON,
          file.at(start),
          "write a string in double quotes, and true or false in lower case");
      return Optional.empty();
    }
    Optional<JsonReader.Embedded> value = JsonReader.readAt(file, start, text, problems);
    int end =
        value
            .map(found -> text.substring(0, found.end() - start).stripTrailing().length())
            .orElse(text.length());
    if (!text.substring(end).lines().findFirst().orElse("").isBlank()) {
      problems.add(
          Message.MALFORMED_JSON,
          file.at(start + end),
          "text follows the value; give it a line of its own");
      return Optional.empty();
    }
    return value.map(found -> new JsonReader.Embedded(found.json(), start + end));
  }

  private static boolean isAnyKey(String name) {
    return SettingsReader.KEYS.contains(name) || DefinitionReader.KEYS.contains(name);
  }
}
