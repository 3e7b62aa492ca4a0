package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.report.Place;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the keys that start with {@code $} say, across all files of a bundle.
 *
 * @param snippets named SQL, by dialect
 * @param args named entries of {@code args}
 * @param jackson where {@code $jackson} is true, if it is
 * @param shares the package whose ids and enums this one uses
 * @param unknown whether a label that was unknown at build time may be read
 */
public record Settings(
    Map<String, Map<Dialect, SqlText>> snippets,
    Map<String, Json> args,
    List<UserType> types,
    List<TypedId> ids,
    List<DeclaredFunction> functions,
    Edition edition,
    Json.@Nullable Text interfaceName,
    @Nullable Place jackson,
    Json.@Nullable Text shares,
    boolean unknown) {
  public static final Settings NONE =
      new Settings(
          Map.of(),
          Map.of(),
          List.of(),
          List.of(),
          List.of(),
          Edition.FIRST,
          null,
          null,
          null,
          false);

  /**
   * An entry of {@code $types}.
   *
   * @param name the class's qualified name
   * @param columns each {@code table.column} that has the type
   * @param databaseTypes each type of the database that maps to it
   * @param labels what is stored for an enum's constants, where that is not their names
   * @param json whether it is a record that is stored as JSON
   */
  public record UserType(
      Json.Text name,
      Json.@Nullable Text converter,
      boolean supplied,
      List<Json.Text> columns,
      List<Json.Text> databaseTypes,
      List<Json.Text> labels,
      boolean json) {
    /** A class that is only named, with no entry. */
    public static UserType named(Json.Text name) {
      return new UserType(name, null, false, List.of(), List.of(), List.of(), false);
    }
  }

  /**
   * A wish of {@code $ids}.
   *
   * @param table null for every table that has a key of one column
   * @param name the record's name, or null to derive it
   */
  public record TypedId(Place place, @Nullable String table, @Nullable String name) {}
}
