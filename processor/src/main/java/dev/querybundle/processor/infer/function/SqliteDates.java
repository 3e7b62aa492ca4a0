package dev.querybundle.processor.infer.function;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.infer.Constants;
import dev.querybundle.processor.infer.Content;
import dev.querybundle.processor.infer.Inference;
import dev.querybundle.processor.infer.Nulls;
import dev.querybundle.processor.infer.Parameters;
import dev.querybundle.processor.infer.Value;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * SQLite's date functions. They give null for text that is not a date, and for a date after the
 * year 9999, so a result is present only if it starts from the clock or a constant, or is just
 * another form of a parameter.
 */
final class SqliteDates {
  private static final Map<String, Type> RESULTS =
      Map.of(
          "date", Type.DATE,
          "current_date", Type.DATE,
          "time", Type.TIME,
          "current_time", Type.TIME,
          "datetime", Type.TIMESTAMP,
          "current_timestamp", Type.TIMESTAMP,
          "julianday", Type.FLOAT,
          "unixepoch", Type.INTEGER,
          "strftime", Type.STRING,
          "timediff", Type.STRING);

  private static final Pattern SAFE_MODIFIER =
      Pattern.compile(
          "[+-]?\\d{1,5}(\\.\\d+)? (second|minute|hour)s?|[+-]?\\d{1,4} days?|[+-]?\\d{1,3} months?"
              + "|[+-]?\\d{1,2} years?|start of (day|month|year)|weekday [0-6]|localtime|utc"
              + "|subsec(ond)?|ceiling|floor");
  private static final Pattern SAFE_FORMAT =
      Pattern.compile("(?:[^%]|%[defFgGHIjJklmMpPRsSTuUVwWY%])*+");
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(?:%[dGgHIjmMsSuUVwWY]){1,6}");

  private SqliteDates() {}

  static boolean has(String name) {
    return RESULTS.containsKey(name);
  }

  static Value value(String name, List<Value> arguments, Inference inference) {
    boolean formats = name.equals("strftime") && !arguments.isEmpty();
    List<Value> rest = arguments.subList(formats ? 1 : 0, arguments.size());
    int times = Math.min(rest.size(), name.equals("timediff") ? 2 : 1);
    List<Content> modifiers = Value.contents(rest.subList(times, rest.size()));
    hint(name, arguments, rest.subList(0, times), modifiers, inference.parameters);

    Content content = Content.of(RESULTS.getOrDefault(name, Type.STRING));
    List<Content> starts = Value.contents(rest.subList(0, times));
    boolean central = starts.stream().allMatch(SqliteDates::isValid);
    boolean safe =
        central
            ? modifiers.stream().allMatch(modifier -> matches(SAFE_MODIFIER, modifier))
            : modifiers.isEmpty()
                && starts.stream()
                    .allMatch(time -> isValid(time) || time.form() == Content.Form.BOUND_TIME);
    boolean subSecond = rest.stream().anyMatch(argument -> says(argument.content(), "subsec"));
    if (formats) {
      Content format = arguments.get(0).content();
      safe &= matches(SAFE_FORMAT, format);
      content =
          matches(WHOLE_NUMBER, format) && !subSecond ? content.in(Content.Form.DIGITS) : content;
    } else if (name.equals("julianday") || (name.equals("unixepoch") && subSecond)) {
      content = Content.of(Type.FLOAT).sized(Content.Size.SMALL);
    } else if (safe && central && content.kind() != Kind.STRING && content.kind() != Kind.INTEGER) {
      content = content.in(Content.Form.REAL_TIME);
    }
    return inference.value(name, arguments, Nulls.totalIf(safe), content);
  }

  private static void hint(
      String name,
      List<Value> all,
      List<Value> times,
      List<Content> modifiers,
      Parameters parameters) {
    Type type = name.equals("date") ? Type.DATE : name.equals("time") ? Type.TIME : Type.TIMESTAMP;
    boolean seconds = !modifiers.isEmpty() && says(modifiers.get(0), "unixepoch");
    for (Value argument : all) {
      parameters.hint(
          argument, !times.contains(argument) ? Type.STRING : seconds ? Type.INTEGER : type);
    }
  }

  private static boolean isValid(Content time) {
    String text = time.text();
    if (text == null) {
      return time.form() == Content.Form.REAL_TIME;
    }
    // Years near either end are left out, since a modifier could leave the range.
    boolean dated = Constants.fits(time, Kind.DATE) || Constants.fits(time, Kind.TIMESTAMP);
    return Names.lower(text).equals("now")
        || Constants.fits(time, Kind.TIME)
        || (dated && (text.startsWith("1") || text.startsWith("2")));
  }

  private static boolean matches(Pattern pattern, Content content) {
    String text = content.text();
    return text != null && pattern.matcher(text).matches();
  }

  private static boolean says(Content content, String word) {
    String text = content.text();
    return text != null && Names.lower(text).startsWith(word);
  }
}
