package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analysis.Output;
import dev.querybundle.processor.analysis.BuiltJson;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes the members of {@link Built} JSON as a flat row's columns are described. */
record JsonOutputs(Dialect dialect) {
  private static final Pattern PAST_15_DIGITS = Pattern.compile("\\(\\s*(1[6-9]|[2-9]\\d|\\d{3,})");
  private static final BuiltJson DIFFERS =
      BuiltJson.refused("may be JSON of several shapes; give every branch the same keys and types");

  /** Null if the column is not JSON that the query builds. */
  @Nullable BuiltJson ofColumn(Value value, @Nullable SqlType type, Knowledge known) {
    // PostgreSQL writes a row or an array as JSON only inside other JSON.
    boolean text =
        !SqlType.isReportedBy(dialect) || (type != null && type.type().kind() == Kind.JSON);
    return text && Built.isJson(value.content().built()) ? json(value, known) : null;
  }

  private BuiltJson json(Value value, Knowledge known) {
    return Objects.requireNonNullElse(
        json(value.content(), known.and(value.present())),
        BuiltJson.refused("is always empty; aggregate something, or leave it out"));
  }

  /** Null for an empty array. */
  private @Nullable BuiltJson json(Content content, Knowledge known) {
    Built built = JsonBuilders.asJson(content);
    if (built instanceof Built.Members object) {
      Knowledge inside = known.and(object.where());
      return object.members().isEmpty()
          ? BuiltJson.refused("has no keys; add one, or leave it out")
          : new BuiltJson(
              false, object.members().stream().map(member -> output(member, inside)).toList(), "");
    } else if (built instanceof Built.Items list) {
      return new BuiltJson(true, List.of(output(list.item(), Knowledge.of(list.where()))), "");
    } else if (built instanceof Built.OneOf any) {
      return oneOf(any.choices(), known);
    } else if (built instanceof Built.Unknown unknown) {
      return BuiltJson.refused(unknown.problem());
    }
    return built == null ? DIFFERS : null;
  }

  private @Nullable BuiltJson oneOf(List<Content> choices, Knowledge known) {
    BuiltJson all = null;
    boolean empty = false;
    for (Content choice : choices) {
      if (!choice.isOpen() || !choice.flows().isEmpty()) {
        BuiltJson each = json(choice, known);
        empty |= each == null;
        all = each == null ? all : all == null ? each : merged(all, each);
      }
    }
    return empty && all != null && !all.list() && all.problem().isEmpty() ? DIFFERS : all;
  }

  private static BuiltJson merged(BuiltJson first, BuiltJson second) {
    if (!first.problem().isEmpty() || !second.problem().isEmpty()) {
      return first.problem().isEmpty() ? second : first;
    }
    if (first.list() != second.list() || first.members().size() != second.members().size()) {
      return DIFFERS;
    }
    List<Output> members = new ArrayList<>();
    for (Output one : first.members()) {
      Output other = second.members().get(members.size());
      if (!one.name().equals(other.name())
          || (one.json() == null) != (other.json() == null)
          || (one.json() == null && !Objects.equals(typeOf(one), typeOf(other)))) {
        return DIFFERS;
      }
      boolean copied = !one.origins().isEmpty() && !other.origins().isEmpty();
      members.add(
          new Output(
              one.name(),
              Objects.equals(one.type(), other.type()) || one.type() == null
                  ? one.type()
                  : DeclaredTypes.of(one.type().type()),
              one.nullable() || other.nullable(),
              false,
              copied
                  ? Stream.concat(one.origins().stream(), other.origins().stream())
                      .distinct()
                      .toList()
                  : List.of(),
              Analysis.Source.UNKNOWN,
              one.json() == null || other.json() == null
                  ? null
                  : merged(one.json(), other.json())));
    }
    return new BuiltJson(first.list(), members, "");
  }

  private static @Nullable Type typeOf(Output output) {
    return output.type() == null ? null : output.type().type();
  }

  private Output output(Built.Member member, Knowledge known) {
    Value value = member.value();
    Content content = value.content();
    boolean nullable = !known.proves(value.present());
    if (Built.isJson(content.built())) {
      return new Output(
          member.key(),
          null,
          nullable,
          false,
          List.of(),
          Analysis.Source.UNKNOWN,
          json(value, known));
    }
    SqlType type =
        content.isOpen() && content.flows().isEmpty() ? Content.STRING.type() : content.type();
    String problem = "";
    if (content.built() instanceof Built.Cast cast) {
      type = cast.type();
    } else if (content.built() instanceof Built.Encoded encoded
        && (encoded.quoted() || member.parsed())) {
      content = encoded.value().content();
      if (encoded.quoted()) {
        type = content.type();
        nullable |= !known.and(encoded.where()).proves(encoded.value().present());
      }
    } else {
      problem =
          switch (dialect) {
            case SQLITE -> sqliteProblem(type);
            case POSTGRESQL -> postgresProblem(type, content);
          };
    }
    return new Output(
        member.key(),
        type,
        nullable,
        false,
        List.copyOf(content.origins()),
        Analysis.Source.UNKNOWN,
        problem.isEmpty() ? null : BuiltJson.refused(problem));
  }

  private static String sqliteProblem(@Nullable SqlType type) {
    if (type == null) {
      return "has a type that cannot be told; write CAST(x AS INTEGER), or the like";
    }
    String rounded =
        "is a number that SQLite may print with only 15 digits; write quote(x), which keeps its type";
    return switch (type.type().kind()) {
      case FLOAT -> rounded;
      case DECIMAL ->
          type.type().scale() == null || PAST_15_DIGITS.matcher(type.name()).find() ? rounded : "";
      case BLOB ->
          "is a blob, which SQLite cannot put in JSON; write quote(x), which keeps its type, or json(x) if it holds JSON";
      case JSON -> "is JSON that SQLite may take for text; write json(x)";
      default -> "";
    };
  }

  /**
   * The server reports no type inside JSON, so one that inference knows only roughly will not do.
   */
  private static String postgresProblem(@Nullable SqlType type, Content content) {
    if (type == null
        || type.equals(Casts.SCALAR.type())
        || (type.type().item() != null && content.origins().isEmpty())) {
      return "has a type that cannot be told; cast it, as in (x)::date or (x)::text";
    }
    Content item =
        Content.of(new SqlType(type.type().scalar(), type.name().replace("[]", ""), true));
    return item.kind() == Kind.STRING && !type.isEnum() && !Operators.isText(item)
        ? "is of type " + type.name() + ", which may not be text in JSON; write (x)::text"
        : "";
  }
}
