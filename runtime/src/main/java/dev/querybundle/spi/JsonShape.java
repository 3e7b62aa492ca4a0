package dev.querybundle.spi;

import java.util.List;

/**
 * What a JSON value holds. Generated code uses the factories, never the constructor.
 *
 * @param members an object's, by key; else just one, which describes each item
 */
public record JsonShape(Form form, List<Column> members) {
  /** A map is an object that may have any keys. */
  public enum Form {
    OBJECT,
    LIST,
    MAP
  }

  public static JsonShape object(Column... members) {
    return new JsonShape(Form.OBJECT, List.of(members));
  }

  public static JsonShape list(Column item) {
    return new JsonShape(Form.LIST, List.of(item));
  }

  public static JsonShape map(Column item) {
    return new JsonShape(Form.MAP, List.of(item));
  }
}
