package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Place;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query as its bundle defines it: well-shaped, but not yet checked against its SQL.
 *
 * @param sql in the order of the annotation's dialects
 * @param step the data step whose schema it is checked against; null for the final schema
 * @param shape the top level of its result
 */
public record Definition(
    Json.Text name,
    String description,
    Map<Dialect, SqlText> sql,
    Map<String, Argument> args,
    Returns returns,
    boolean scalar,
    boolean checked,
    Json.@Nullable Text step,
    Level shape,
    @Nullable Expect expect,
    Signature signature) {
  /** How many rows callers expect. */
  public enum Expect {
    ONE,
    OPTIONAL,
    LIST,
    STREAM,
    NONE
  }

  /**
   * What is said of the parameters outside {@code args}.
   *
   * @param order all of them, or none
   */
  public record Signature(List<Json.Text> order, Set<String> nullable) {
    static final Signature NONE = new Signature(List.of(), Set.of());
  }

  /** What {@code returns} says. */
  public sealed interface Returns {
    /** Left out: all columns with a schema, none without. */
    record Unstated() implements Returns {}

    /** Columns by name; none makes the query a write. */
    record Listed(List<Returned> columns) implements Returns {}

    /** The words of a {@code ~[name]} parameter. */
    record Chosen(String parameter, Place place) implements Returns {}
  }

  /** A column in {@code returns}, with its type if one is declared. */
  public record Returned(Json.Text name, Json.@Nullable Text type) {}

  /**
   * One level of a result: the rows themselves, or a child under {@code nest}.
   *
   * @param columns a child's columns; the top level has those that no child takes
   * @param json its columns that hold children as JSON, each with any names for their records
   */
  public record Level(
      Json.Text name,
      Count count,
      List<Json.Text> key,
      List<Json.Text> columns,
      Json.@Nullable Text row,
      List<Level> children,
      List<Level> json) {
    /** How many rows of a level its parent has. Each constant is named as its key is. */
    public enum Count {
      LIST,
      OPTIONAL,
      ONE
    }

    public boolean many() {
      return count == Count.LIST;
    }

    /** The columns that hold children as JSON, here and in the joined children below. */
    public Stream<Level> jsonColumns() {
      return Stream.concat(json.stream(), children.stream().flatMap(Level::jsonColumns));
    }

    /** The names that children below it give as {@code t.*}, without the star. */
    public Stream<String> wholeTables() {
      return Stream.concat(
          columns.stream()
              .map(Json.Text::value)
              .filter(name -> name.endsWith(".*"))
              .map(name -> name.substring(0, name.length() - 2)),
          children.stream().flatMap(Level::wholeTables));
    }
  }
}
