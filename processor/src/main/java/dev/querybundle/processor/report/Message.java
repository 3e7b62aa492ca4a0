package dev.querybundle.processor.report;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Every build error and warning. A code keeps its number and meaning in every release. Each text is
 * one line that holds the remedy; {@code %s} stands for an argument.
 */
public enum Message {
  // Files and set-up.
  FILE_NOT_FOUND(1, "\"%s\" was not found; put it in one of the places tried: %s"),
  FILE_UNREADABLE(2, "cannot read the file (%s); check that it exists and may be read"),
  FILE_ENCODING(3, "%s; save the file as UTF-8"),
  LIMIT(4, "%s is past the limit of %s; split it into smaller parts"),
  SET_UP(5, "%s"),
  STALE_BUILD(6, Severity.WARNING, "%s"),
  CANNOT_WRITE(7, "cannot write %s (%s); rename the query, or whatever else has that name"),
  SAVED_AS_TEXT(
      8,
      Severity.WARNING,
      "this file is not read, since its name ends in .txt; remove that ending, or move the file away"),
  INTERNAL(9, "the compiler failed (%s); this is a bug in QueryBundle, so please report it"),

  // The bundle format.
  MALFORMED_JSON(101, "not valid JSON: %s"),
  WRONG_SHAPE(102, "%s must be %s"),
  DUPLICATE_KEY(103, "\"%s\" is defined twice, first at %s; rename or remove one"),
  UNKNOWN_KEY(104, "unknown key \"%s\"; %s"),
  MISSING_SQL(105, "%s; give the SQL in either \"query\" or \"file\""),
  UNKNOWN_TYPE(106, "unknown %s \"%s\"; %s"),
  BAD_CONSTRAINT(107, "\"%s\" of \"%s\" %s"),
  UNSAFE_IDENTIFIER(108, "\"%s\" cannot be an identifier; use letters, digits and _ only"),
  NAME_COLLISION(109, "%s and %s would both be named %s in Java; rename one"),
  BAD_RETURNS(110, "\"returns\" %s"),
  UNKNOWN_REFERENCE(111, "no %s is named \"%s\"; %s"),
  BAD_ROW(112, "%s"),
  BAD_USER_TYPE(113, "%s"),
  BAD_NEST(114, "%s"),
  UNUSED_ARGUMENT(115, Severity.WARNING, "nothing uses \"%s\" in \"args\"; %s"),
  OPEN_IDENTIFIER(
      116,
      Severity.WARNING,
      "the identifier \"%s\" may be any word, so the query goes unchecked; give it an \"enum\""),
  MANY_COMBINATIONS(
      117,
      Severity.WARNING,
      "its identifiers combine in more than %s ways, so each value is checked only once; narrow"
          + " them with \"enumif\" or split the query"),

  IGNORED_TYPE(118, Severity.WARNING, "the ignored \"%s\" of \"%s\" %s"),

  SIGNED_LABELS(
      119,
      Severity.WARNING,
      "%s differ only by a sign, so their constants are %s; map an enum of your own to them, with \"labels\" in \"$types\""),
  MALFORMED_SQL_FILE(120, "%s"),
  BAD_EXPECT(121, "\"expect\" %s"),
  BAD_PAGE(122, "\"page\" %s"),
  BAD_JSON_CHILD(130, "\"%s\" %s"),
  BAD_JSON_RECORD(131, "%s"),
  NO_JACKSON(
      135,
      "\"$jackson\" needs Jackson's annotations; add com.fasterxml.jackson.core:jackson-annotations to the class path"),
  NAMES_LOST(
      136,
      "the class file of %s has no names for its constructor's parameters; compile it with -parameters"),
  BAD_SHARING(137, "\"$shares\": %s"),
  SUPPLIED_TOO_LATE(
      138,
      "\"%s\" has a supplied converter, which Params cannot use for a \"default\" or an \"enumif\"; remove that, or declare the stored type"),

  // Placeholders.
  UNCLOSED(151, "%s is never closed; add its closing %s"),
  BAD_PLACEHOLDER(152, "%s is not a placeholder; write %s"),
  NAME_CONFLICT(
      153, "\"%s\" is used both as %s and as %s (PARAMETER_NAME_CONFLICT, 2030); rename one"),
  TRANSACTION_CONTROL(
      154,
      "%s controls the transaction; remove it, since statements run atomically, or use db.transaction"),
  BAD_FRAGMENT(155, "%s"),
  CIRCULAR_SNIPPET(156, "the snippet \"%s\" includes itself; remove the circle"),
  UNFIT_FRAGMENTS(157, Severity.WARNING, "a call %s would fail: %s"),
  SPLIT_OPERATOR(
      158,
      Severity.WARNING,
      "<@%s compares with a parameter, not with the column \"%s\"; put a space after <@ for the column, or after < for the parameter"),
  NEVER_NULL(
      159,
      Severity.WARNING,
      "@%s is tested for null but refuses null; give it \"nullable\": true in \"args\", or remove the test"),

  // What the engine and the schema say. A hint reads: did you mean "x"?
  NO_COLUMN(201, "no column \"%s\"%s; %s"),
  NO_TABLE(202, "no table \"%s\"; %s"),
  SYNTAX(203, "%s; correct the SQL"),
  ENGINE_REFUSES(204, "%s refuses the statement: %s; %s"),
  AMBIGUOUS_COLUMN(205, "the column \"%s\" is ambiguous; put its table's name before it"),
  NO_FUNCTION(206, "no function %s; %s"),
  REQUIRED_COLUMN(
      207,
      "the INSERT leaves out \"%s\" of %s, which is NOT NULL and has no default; give it a value"),
  NULL_INTO_NOT_NULL(
      208, "%s may be null but is stored in the NOT NULL column %s; forbid null, or use coalesce"),
  VALUE_IN_ORDER_BY(
      209,
      "@%s as an ORDER BY term sorts nothing; write it as #[name], with an \"enum\" of columns"),
  UNRELATED_TYPES(
      210,
      Severity.WARNING,
      "%s is compared with %s, which SQLite allows but seldom matches; cast one"),
  TYPE_DOES_NOT_FIT(
      211, "\"%s\" is declared %s, but the schema makes it %s; change or remove the declared type"),
  TYPE_UNKNOWN(212, "the type of \"%s\" cannot be told; declare it in \"%s\""),
  TYPES_DIFFER(213, "\"%s\" is %s but %s; cast it or declare its type, so that they agree"),
  COLUMNS_DIFFER(214, "the columns are %s but %s; name them alike with AS"),
  DUPLICATE_COLUMN(215, "two columns are named \"%s\"; rename one with AS"),
  MISSING_RETURNED_COLUMN(216, "\"%s\" names \"%s\", which the statement does not give; %s"),
  PARAMETER_CONFLICT(
      217, "\"%s\" is used both as %s and as %s; use two parameters, or cast one use"),
  DRIFTING_COMPARISON(
      218,
      Severity.WARNING,
      "SQLite computes decimals in floating point, so this comparison can go wrong where the two sides are equal; put round(..., %s) around the computed side"),
  TEXT_BESIDE_JSON(
      219,
      Severity.WARNING,
      "nothing tells the type of @%s, so it is text, which no JSON number or boolean matches; declare its \"type\" in \"args\", even if that is string"),
  WHOLE_DIVISION(
      220,
      Severity.WARNING,
      "SQLite may apply this %s to a decimal as to an integer, and drop its fraction; %s"),

  // The schema and the engines that load it.
  SCHEMA_REFUSED(301, "%s refuses this part of the schema: %s; correct the script"),
  SCHEMA_REACHES_OUT(302, "%s reaches past the scratch database; remove it from the schema"),
  MIGRATION_FILE(303, "%s"),
  NO_POSTGRES(304, "PostgreSQL cannot check the queries (%s); %s"),
  STALE_ANALYSIS(
      305,
      "the saved analysis %s; refresh it where PostgreSQL is installed, with -Aquerybundle.analysis=write or the command line's check"),
  OUTDATED_ANALYSIS(
      306,
      Severity.WARNING,
      "the saved analysis is out of date, so a build without PostgreSQL would fail; refresh it with -Aquerybundle.analysis=write or the command line's check"),
  UNREADABLE_ANALYSIS(307, "the saved analysis cannot be read: %s"),
  STATEMENT_SKIPPED(308, Severity.WARNING, "%s is not sent to the server; %s"),
  MIGRATION_WOULD_FAIL(
      309, Severity.WARNING, "the migrator would refuse this script on a new database: %s"),
  UNUSED_EXCLUDE(
      310,
      Severity.WARNING,
      "the exclude \"%s\" matches nothing; write it as a path inside the schema's folder, or remove it"),

  // What vet finds in the queries.
  MISSING_INDEX(
      501,
      "all of %s is read, since no index serves the lookup by %s%s; accept that with \"allow\": [\"scan\"], or add: %s;"),
  UNINDEXED_FOREIGN_KEY(
      502,
      "for each row deleted from %s, all of %s is read, since no index serves its foreign key %s%s; accept that with \"allow\": [\"scan\"], or add: %s;"),

  // What vet finds against the last release.
  BLOCKING_MIGRATION(510, "this %s under %s; %s; or accept it with -- querybundle:allow lock"),
  NOT_COMPARED(511, Severity.WARNING, "%s is not checked, since %s; check it yourself"),
  RELEASED_QUERY_REFUSED(
      512,
      "the last release's query would fail: %s; make this change a release after the query has stopped needing it"),
  RELEASED_TYPE_CHANGED(
      513,
      "the last release's query has %s as %s, which is now %s; add a column of the new type, and drop the old one a release later"),
  RELEASED_COLUMN_NULLABLE(
      514,
      "the last release's query cannot read null in \"%s\", which may now hold it; first release code that declares it nullable"),
  RELEASED_WRITE_LACKS(
      515,
      "the last release's query %s %s, which now needs a value; let the column be null until a release always fills it, or give a new one a default"),
  RELEASED_LABEL_UNKNOWN(
      516,
      "the last release's query cannot read a row whose \"%s\" is \"%s\"; first release code with \"$unknown\": true"),
  RELEASED_COLUMN_GONE(
      517,
      "the last release's query reads \"%s\", which it would no longer give; first release code that does not read it");

  /** Whether a message fails the build. */
  public enum Severity {
    ERROR,
    WARNING
  }

  private static final int LONGEST_ARGUMENT = 3000;
  private static final Pattern LONG_NAME =
      Pattern.compile("(?<![\\p{L}\\w])([\\p{L}\\w]{60})[\\p{L}\\w]{140,}+");

  private final int number;
  private final Severity severity;
  private final String template;

  Message(int number, String template) {
    this(number, Severity.ERROR, template);
  }

  Message(int number, Severity severity, String template) {
    this.number = number;
    this.severity = severity;
    this.template = template;
  }

  /** The stable code, such as {@code QB201}. */
  public String code() {
    return String.format(Locale.ROOT, "QB%03d", number);
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }

  /** The text on one line, whatever the arguments hold, with nothing in it that cannot be seen. */
  public String format(List<String> arguments) {
    String text =
        String.format(Locale.ROOT, template, arguments.stream().map(Message::brief).toArray());
    return LookAlike.revealed(text.lines().map(String::strip).collect(Collectors.joining(" ")));
  }

  /** Cuts a name, or a quotation of the input, that would bury the rest of its message. */
  static String brief(String text) {
    String cut = LONG_NAME.matcher(text).replaceAll("$1...");
    return cut.length() <= LONGEST_ARGUMENT
        ? cut
        : cut.substring(0, LONGEST_ARGUMENT / 2)
            + "..."
            + cut.substring(cut.length() - LONGEST_ARGUMENT / 2);
  }
}
