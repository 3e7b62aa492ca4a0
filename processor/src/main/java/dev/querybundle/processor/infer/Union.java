package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The content of a value that may be any of several, as in a CASE, a coalesce or a UNION. */
public final class Union {
  private Union() {}

  static Content of(List<Content> contents, Content.Route route, Dialect dialect) {
    if (contents.size() == 1) {
      return contents.get(0).by(route);
    }
    Set<Content.Flow> flows = Content.flows(contents, route);
    List<Content> typed = contents.stream().filter(content -> !content.isOpen()).toList();
    if (typed.isEmpty()) {
      return Content.OPEN.from(flows);
    }
    SqlType type = type(typed, dialect);
    if (dialect == Dialect.POSTGRESQL
        && type != null
        && contents.stream().anyMatch(Union::isUntypedParameter)) {
      // Such a parameter may be bound as a numeric of any scale.
      type = type.type().kind().isNumber() ? DeclaredTypes.of(Type.DECIMAL) : type;
    }
    Set<ColumnName> origins = new LinkedHashSet<>();
    boolean copied = flows.isEmpty();
    boolean guaranteed = type != null && flows.isEmpty();
    Content.Form form = typed.get(0).form();
    Content.Size size = Content.Size.SMALL;
    for (Content content : typed) {
      origins.addAll(content.origins());
      copied &= !content.origins().isEmpty();
      guaranteed &= content.guaranteed() && content.kind() == typed.get(0).kind();
      form = form == content.form() ? form : Content.Form.PLAIN;
      size = size.or(content.size());
    }
    if (contents.stream().anyMatch(Union::isUntypedParameter)) {
      form = Content.Form.PLAIN;
    }
    for (Content content : typed) {
      form =
          content.form() == Content.Form.INEXACT || content.form() == Content.Form.FROM_JSON
              ? content.form()
              : form;
    }
    return new Content(
        type,
        form,
        size,
        copied ? origins : Set.of(),
        guaranteed,
        flows,
        null,
        Built.oneOf(contents));
  }

  static SqlType unscaled(SqlType type) {
    return type.type().scale() == null
        ? type
        : new SqlType(Type.DECIMAL, type.name(), type.storedAsText());
  }

  static boolean isText(Kind kind) {
    return DeclaredTypes.of(Type.of(kind)).storedAsText();
  }

  public static boolean isMoment(Kind kind) {
    return kind == Kind.TIMESTAMP || kind == Kind.INSTANT;
  }

  private static boolean isUntypedParameter(Content content) {
    return content.isOpen() && !content.flows().isEmpty();
  }

  private static @Nullable SqlType type(List<Content> contents, Dialect dialect) {
    Content model =
        contents.stream().filter(c -> c.literal() == null).findFirst().orElse(contents.get(0));
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    for (Content content : contents) {
      // A constant takes its neighbours' type if it can, as PostgreSQL's quoted ones always do.
      boolean adapts =
          Constants.fits(content, model.kind())
              || (dialect == Dialect.POSTGRESQL && content.text() != null);
      kinds.add(adapts ? model.kind() : content.kind());
    }
    if (kinds.contains(Kind.ANY)) {
      return null;
    }
    if (kinds.size() == 1 && model.kind() != Kind.DECIMAL) {
      return model.type();
    }
    if (kinds.stream().allMatch(kind -> kind.isNumber() || kind == Kind.BOOLEAN)) {
      return DeclaredTypes.of(number(contents));
    }
    if (kinds.stream().allMatch(Union::isMoment)) {
      return DeclaredTypes.of(Type.INSTANT);
    }
    return dialect == Dialect.SQLITE && kinds.stream().allMatch(Union::isText)
        ? Content.STRING.type()
        : null;
  }

  /** A constant with a point is exact beside a decimal, and a float anywhere else. */
  public static Type number(List<Content> contents) {
    boolean decimal = false;
    boolean fraction = false;
    int scale = 0;
    for (Content content : contents) {
      if (content.kind() == Kind.FLOAT && content.number() == null) {
        return Type.FLOAT;
      }
      decimal |= content.kind() == Kind.DECIMAL;
      fraction |= content.kind() == Kind.FLOAT;
      Integer own = content.scale();
      scale = own == null || scale < 0 ? -1 : Math.max(scale, own);
    }
    if (decimal) {
      return scale < 0 ? Type.DECIMAL : Type.decimal(scale);
    }
    return fraction ? Type.FLOAT : Type.INTEGER;
  }
}
