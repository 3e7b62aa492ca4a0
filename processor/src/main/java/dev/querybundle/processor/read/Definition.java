package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Place;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query as its bundle defines it: well-shaped, but not yet checked against its SQL.
 *
 * @param sql in the order of the annotation's dialects
 * @param allowsScan whether {@code vet} accepts that it reads whole tables
 * @param step the data step whose schema it is checked against; null for the final schema
 * @param shape the top level of its result
 * @param paging the entries of {@link #PAGING}; empty unless it has {@code "page": true}
 */
public record Definition(
    Json.Text name,
    String description,
    Map<Dialect, SqlText> sql,
    Map<String, Argument> args,
    Returns returns,
    boolean scalar,
    boolean checked,
    boolean allowsScan,
    Json.@Nullable Text step,
    Level shape,
    @Nullable Expect expect,
    Signature signature,
    Map<String, Argument> paging) {
  /** The last two parameters of a paged query. */
  public static final List<String> PAGING = List.of("offset", "limit");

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
      boolean scalar,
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

    /**
     * The names with a table before them, such as {@code t.*} and {@code t.id}, that it and its
     * children give.
     */
    public Stream<String> qualifiedNames() {
      return Stream.concat(
          Stream.concat(key.stream(), columns.stream())
              .map(Json.Text::value)
              .filter(name -> name.contains(".")),
          children.stream().flatMap(Level::qualifiedNames));
    }
  }

  /** The same with the paging parameters among its own. */
  public Definition withPaging() {
    Map<String, Argument> all = new LinkedHashMap<>(args);
    all.putAll(paging);
    return new Definition(
        name,
        description,
        sql,
        all,
        returns,
        scalar,
        checked,
        allowsScan,
        step,
        shape,
        expect,
        new Signature(List.of(), signature.nullable()),
        Map.of());
  }
}
