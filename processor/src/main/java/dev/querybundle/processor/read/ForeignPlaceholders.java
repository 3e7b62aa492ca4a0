package dev.querybundle.processor.read;

import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.SourceFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Respells the placeholders of database consoles and of sqlc as ours, and keeps each one's place.
 */
final class ForeignPlaceholders {
  private static final Pattern OURS = Pattern.compile("(?:@|[:#~$]\\[)([\\p{L}\\p{N}_]+)");

  /** What stands for the characters from an offset up to {@code end}. */
  private record Edit(int end, String text) {}

  private final SourceFile file;
  private final Tokens sql;
  private final JsonDraft definition;
  private final TreeMap<Integer, Edit> edits = new TreeMap<>();
  private final Set<String> nullable = new HashSet<>();
  private final List<Integer> embeds = new ArrayList<>();

  /** The indexes of the tokens of each {@code $1}, {@code ?1} or {@code ?}, by its number. */
  private final TreeMap<Integer, List<Integer>> numbered = new TreeMap<>();

  ForeignPlaceholders(SourceFile file, Tokens sql, JsonDraft definition) {
    this.file = file;
    this.sql = sql;
    this.definition = definition;
  }

  /**
   * @param order the names in brackets after the query's
   */
  Json.Sql respell(List<Json.Text> order, Place name) {
    for (int i = 0; i < sql.size(); i++) {
      Token token = sql.get(i);
      if (sql.at(i, "sqlc", ".", "arg|narg|slice|embed", "(") && sql.at(sql.nameEnd(i + 4), ")")) {
        macro(i);
      } else if (token.kind() == Token.Kind.PARAMETER
          && token.text().matches("\\?|[$?]\\d{1,5}")
          && !file.text().startsWith("?[", token.start())) {
        int number =
            token.text().length() > 1
                ? Integer.parseInt(token.text().substring(1))
                : numbered.isEmpty() ? 1 : numbered.lastKey() + 1;
        numbered.computeIfAbsent(number, unused -> new ArrayList<>()).add(i);
      } else if (isConsoleName(i)) {
        value(token.start(), token.start() + 1, "");
      }
    }
    embeds.forEach(this::embed);
    Set<String> named =
        OURS.matcher(edited().text())
            .results()
            .map(each -> each.group(1))
            .collect(Collectors.toSet());
    List<Json.Text> byNumber = nameNumbered(order, named);
    boolean numbersGiveOrder =
        order.isEmpty()
            && named.isEmpty()
            && sql.all().stream()
                .noneMatch(
                    token -> token.kind() == Token.Kind.PARAMETER && token.text().equals("?"));
    return new Json.Sql(
        name,
        sql.size() == 0 ? new SqlText("", offset -> name) : edited(),
        new Definition.Signature(numbersGiveOrder ? byNumber : order, nullable));
  }

  private void macro(int at) {
    int first = at;
    int last = sql.nameEnd(at + 4);
    String name = sql.get(last - 1).content();
    if (sql.at(at + 2, "embed")) {
      edits.put(sql.offset(at), new Edit(sql.get(last).end(), sql.dottedName(at + 4) + ".*"));
      embeds.add(last - 1);
    } else if (sql.at(at + 2, "slice")) {
      // A list brings its own parentheses.
      if (sql.at(at - 1, "(") && sql.at(last + 1, ")") && sql.at(at - 2, "IN")) {
        first--;
        last++;
      }
      edits.put(sql.offset(first), new Edit(sql.get(last).end(), " :[" + name + "]"));
    } else {
      value(sql.offset(at), sql.get(last).end(), name);
      if (sql.at(at + 2, "narg")) {
        nullable.add(name);
      }
    }
  }

  /** As in sqlc, the child is named for its table. Where that is there twice, the alias tells. */
  private void embed(int at) {
    String table = tableOf(at);
    boolean twice =
        embeds.stream().filter(other -> tableOf(other).equalsIgnoreCase(table)).count() > 1;
    String alias = sql.get(at).content();
    definition.suggest(
        new Json.Text(file.at(sql.offset(at)), alias + ".*"), "nest", twice ? alias : table, "one");
  }

  private String tableOf(int alias) {
    for (int i = 0; i < sql.size(); i++) {
      int end = sql.nameEnd(i + 1);
      if (sql.at(i, "FROM|JOIN|,|UPDATE|INTO")
          && !sql.name(i + 1).isEmpty()
          && sql.name(sql.skip(end, "AS")).equalsIgnoreCase(sql.name(alias))) {
        return sql.get(end - 1).content();
      }
    }
    return sql.get(alias).content();
  }

  /** Not the colon of a cast, of a slice or of {@code json_object('a':b)}. */
  private boolean isConsoleName(int at) {
    String text = file.text();
    int start = sql.offset(at);
    if (!sql.get(at).text().startsWith(":")
        || start + 1 == text.length()
        || !(Character.isLetter(text.codePointAt(start + 1)) || text.charAt(start + 1) == '_')) {
      return false;
    }
    Token before = sql.get(at - 1);
    boolean afterOperand = before.kind() != Token.Kind.SYMBOL || before.isAny(")", "]", ":");
    boolean touches =
        before.end() == start
            && afterOperand
            && !Character.isSpaceChar(text.charAt(start - 1))
            && !before.isAny("LIMIT", "OFFSET");
    return !touches && !((afterOperand || before.is("[")) && isInSubscript(at));
  }

  private boolean isInSubscript(int at) {
    int open = at;
    for (int depth = 0; open >= 0 && depth >= 0; ) {
      open--;
      depth += sql.at(open, ")|]") ? 1 : sql.at(open, "(|[") ? -1 : 0;
    }
    Token subject = sql.get(open - 1);
    return sql.at(open, "[")
        && !subject.is("ARRAY")
        && !subject.text().equals("?")
        && (subject.kind() != Token.Kind.SYMBOL || subject.isAny(")", "]"));
  }

  /**
   * A column's own name goes first to a parameter that stands for its value, and not to one that is
   * added to it.
   */
  private List<Json.Text> nameNumbered(List<Json.Text> order, Set<String> named) {
    Set<String> taken =
        named.stream()
            .map(ForeignPlaceholders::bare)
            .collect(Collectors.toCollection(HashSet::new));
    Iterator<String> given =
        order.stream().map(Json.Text::value).filter(name -> !named.contains(name)).iterator();
    Map<Integer, Json.Text> names = new TreeMap<>();
    for (boolean arithmetic : List.of(false, true)) {
      NearestColumn column = new NearestColumn(sql, arithmetic);
      numbered.forEach(
          (number, uses) -> {
            Optional<String> found =
                given.hasNext()
                    ? Optional.of(given.next())
                    : uses.stream().flatMap(use -> column.of(use).stream()).findFirst();
            if (!names.containsKey(number) && (found.isPresent() || arithmetic)) {
              String stem = found.orElse("arg_" + number);
              String name = stem;
              for (int n = 2; !taken.add(bare(name)); n++) {
                name = stem + "_" + n;
              }
              for (int use : uses) {
                value(sql.offset(use), sql.get(use).end(), name);
              }
              names.put(number, new Json.Text(file.at(sql.offset(uses.get(0))), name));
            }
          });
    }
    return List.copyOf(names.values());
  }

  private static String bare(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }

  /** Kept apart from what would join it to an operator or to a longer name. */
  private void value(int start, int end, String name) {
    String text = file.text();
    boolean wordFollows =
        !name.isEmpty() && end < text.length() && Character.isLetterOrDigit(text.charAt(end));
    edits.put(
        start,
        new Edit(
            end,
            ("<@".indexOf(text.charAt(start - 1)) < 0 ? "@" : " @")
                + name
                + (wordFollows ? " " : "")));
  }

  private SqlText edited() {
    StringBuilder text = new StringBuilder();
    // For each stretch of the new text, where it starts in the file.
    TreeMap<Integer, Integer> copied = new TreeMap<>();
    Set<Integer> respelt = new HashSet<>();
    int at = sql.offset(0);
    for (Map.Entry<Integer, Edit> edit : edits.entrySet()) {
      copied.put(text.length(), at);
      text.append(file.text(), at, edit.getKey());
      copied.put(text.length(), edit.getKey());
      respelt.add(text.length());
      text.append(edit.getValue().text());
      at = edit.getValue().end();
    }
    copied.put(text.length(), at);
    text.append(file.text(), at, sql.end());
    return new SqlText(
        text.toString(),
        offset -> {
          Map.Entry<Integer, Integer> stretch = Objects.requireNonNull(copied.floorEntry(offset));
          return file.at(
              stretch.getValue()
                  + (respelt.contains(stretch.getKey()) ? 0 : offset - stretch.getKey()));
        });
  }
}
