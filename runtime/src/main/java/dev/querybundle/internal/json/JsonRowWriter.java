package dev.querybundle.internal.json;

import dev.querybundle.internal.jsontext.JsonKey;
import dev.querybundle.internal.jsontext.JsonSink;
import dev.querybundle.internal.jsontext.PlainTree;
import dev.querybundle.internal.run.Cells;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowMapper;
import dev.querybundle.spi.Type;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the rows of one level of a result as JSON objects. Immutable. */
final class JsonRowWriter {
  /** How a column is read: the common kinds without boxing or decoding. */
  private enum Reading {
    INT,
    LONG,
    DOUBLE,
    UTF8,
    UNTYPED,
    SHAPED,
    OBJECT
  }

  private record Field(JsonKey key, int index, Column column, Reading reading) {}

  private record Child(JsonKey key, boolean many, boolean scalar, JsonRowWriter shape) {}

  private final Field[] fields;
  private final List<Child> children;

  private JsonRowWriter(Stream<Field> fields, List<Child> children) {
    this.fields = fields.toArray(Field[]::new);
    this.children = children;
  }

  static JsonRowWriter of(Query query) {
    Nest nest = query.nest();
    if (nest != null) {
      return of(query, nest);
    }
    IntStream all = IntStream.range(0, query.columns().size());
    return new JsonRowWriter(all.mapToObj(index -> field(query, index)), List.of());
  }

  private static JsonRowWriter of(Query query, Nest level) {
    return new JsonRowWriter(
        level.columns().stream().map(index -> field(query, index)),
        level.children().stream()
            .map(
                child ->
                    new Child(
                        new JsonKey(child.name()), child.many(), child.scalar(), of(query, child)))
            .toList());
  }

  private static Field field(Query query, int index) {
    return field(query.columns().get(index), index);
  }

  private static Field field(Column column, int index) {
    Reading reading =
        switch (column.type().kind()) {
          case INTEGER ->
              column.nullable()
                  ? Reading.OBJECT
                  : column.type().javaClass() == Integer.class ? Reading.INT : Reading.LONG;
          case FLOAT -> column.nullable() ? Reading.OBJECT : Reading.DOUBLE;
          case STRING -> column.type().labels().isEmpty() ? Reading.UTF8 : Reading.OBJECT;

          case ANY -> Reading.UNTYPED;
          default -> Reading.OBJECT;
        };
    return new Field(
        new JsonKey(column.name()),
        index,
        column,
        column.type().shape() == null ? reading : Reading.SHAPED);
  }

  /** The shape of a call that chose its columns: each word once, in the caller's order. */
  JsonRowWriter chosen(List<?> words) {
    List<String> names = words.stream().map(String::valueOf).distinct().toList();
    if (fields.length == 0) {
      IntStream all = IntStream.range(0, names.size());
      return new JsonRowWriter(
          all.mapToObj(at -> field(Column.nullable(names.get(at), Type.ANY), at)), children);
    }
    Map<String, Field> byName = new HashMap<>();
    Arrays.stream(fields).forEach(field -> byName.put(field.key().name(), field));
    return new JsonRowWriter(names.stream().map(byName::get).filter(Objects::nonNull), children);
  }

  void write(Cells row, JsonSink sink) {
    sink.startObject();
    for (Field field : fields) {
      sink.key(field.key());
      writeValue(field, row, sink);
    }
    for (int index = 0; index < children.size(); index++) {
      writeChild(index, row, sink);
    }
    sink.endObject();
  }

  private void writeChild(int index, Cells row, JsonSink sink) {
    Child child = children.get(index);
    RowMapper<Child> writer =
        childRow -> {
          if (child.scalar()) {
            writeValue(child.shape().fields[0], (Cells) childRow, sink);
          } else {
            child.shape().write((Cells) childRow, sink);
          }
          return child;
        };
    sink.key(child.key());
    if (child.many()) {
      sink.startArray();
      row.getChildren(index, writer);
      sink.endArray();
    } else if (row.getChildOrNull(index, writer) == null) {
      sink.nullValue();
    }
  }

  private void writeValue(Field field, Cells row, JsonSink sink) {
    int index = field.index();
    switch (field.reading()) {
      case INT -> sink.number((long) row.getInt(index));
      case LONG -> sink.number(row.getLong(index));
      case DOUBLE -> ValueWriter.writeFloat(Kind.FLOAT, row.getDouble(index), sink);
      case UTF8 -> {
        byte[] text = row.getUtf8OrNull(index);
        if (text != null) {
          sink.string(text);
        } else if (field.column().nullable()) {
          sink.nullValue();
        } else {
          writeObject(field, row, sink);
        }
      }

      case UNTYPED -> {
        Type type = row.holdsJson(index) ? Type.JSON : Type.ANY;
        ValueWriter.write(type, row.getOrNull(index, Object.class), sink);
      }
      case SHAPED -> PlainTree.write(row.getJsonOrNull(index, ShapedJson::read), sink);
      case OBJECT -> writeObject(field, row, sink);
    }
  }

  private void writeObject(Field field, Cells row, JsonSink sink) {
    Type type = field.column().type();
    Class<?> javaClass = type.javaClass();
    Object value =
        field.column().nullable()
            ? row.getOrNull(field.index(), javaClass)
            : row.get(field.index(), javaClass);
    ValueWriter.write(type, value, sink);
  }
}
