package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.UserClasses.Conversion;
import dev.querybundle.processor.resolve.UserClasses.UserClass;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Works out how one of the user's classes is stored, or reports why it cannot be. */
record UserTypeReader(UserClasses classes, Report report) {
  private static final String STORABLE =
      "String, long, double, boolean, byte[], BigDecimal, LocalDate, LocalTime, LocalDateTime, Instant, Duration or UUID";

  Optional<CustomType> read(Settings.UserType entry) {
    Json.Text converter = entry.converter();
    return usable(entry.name())
        .flatMap(found -> converter == null ? direct(found, entry) : converted(found, converter));
  }

  /** A class that generated code may name. */
  Optional<UserClass> usable(Json.Text name) {
    Optional<UserClass> found = classes.find(name.value());
    if (found.isEmpty()) {
      return refuse(
          name, "there is no class " + name.value() + "; write its qualified name, with dots");
    }
    return found.get().usable()
        ? found
        : refuse(
            name,
            name.value()
                + " cannot be used from this package; make it public, with no type parameters");
  }

  private Optional<CustomType> direct(UserClass found, Settings.UserType entry) {
    if (!found.constants().isEmpty()) {
      Type stored =
          Type.labelled(entry.labels().stream().map(Json.Text::value).toArray(String[]::new));
      return Optional.of(
          new CustomType(
              new Mapping.UserEnum(found.name(), found.constants(), found.constants()), stored));
    }
    if (!entry.labels().isEmpty()) {
      return refuse(entry.name(), found.name() + " is no enum; remove its \"labels\"");
    }
    if (found.components().size() != 1) {
      return refuse(
          entry.name(),
          found.name()
              + " is neither an enum nor a record of one component; give it a \"converter\" in \"$types\"");
    }
    UserClasses.Component only = found.components().get(0);
    return storedAs(only.type(), entry.name())
        .map(
            stored ->
                new CustomType(new Mapping.Wrapper(found.name(), only.name(), false), stored));
  }

  private Optional<CustomType> converted(UserClass target, Json.Text name) {
    return usable(name)
        .flatMap(
            converter -> {
              Conversion conversion = converter.conversion();
              if (conversion == null || !conversion.javaType().equals(target.name().toString())) {
                return refuse(
                    name,
                    name.value()
                        + " does not convert "
                        + target.name()
                        + "; have it implement dev.querybundle.Converter<"
                        + target.name().simpleName()
                        + ", stored type>");
              }
              if (!conversion.constructible()) {
                return refuse(
                    name,
                    name.value()
                        + " cannot be made; give it a public constructor with no parameters or checked exceptions");
              }
              return storedAs(conversion.storedType(), name)
                  .map(
                      stored ->
                          new CustomType(
                              new Mapping.Converted(target.name(), converter.name()), stored));
            });
  }

  private Optional<Type> storedAs(String javaType, Json.Text name) {
    return Arrays.stream(Kind.values())
        .filter(kind -> kind != Kind.ANY && kind != Kind.ARRAY)
        .map(Type::of)
        .filter(
            type ->
                Stream.of(true, false)
                    .anyMatch(
                        boxed -> ValueType.plain(type).javaType(boxed).toString().equals(javaType)))
        .findFirst()
        .or(
            () ->
                refuse(
                    name, name.value() + " would be stored as " + javaType + "; use " + STORABLE));
  }

  private <T> Optional<T> refuse(Json.Text name, String why) {
    report.add(Message.BAD_USER_TYPE, name.place(), why);
    return Optional.empty();
  }
}
