package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.UsualType;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.UserClasses.Conversion;
import dev.querybundle.processor.resolve.UserClasses.UserClass;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;

/** Works out how one of the user's classes is stored, or reports why it cannot be. */
record UserTypeReader(UserClasses classes, Report report) {
  private static final String STORABLE =
      "String, int, long, double, boolean, byte[], BigDecimal, LocalDate, LocalTime, LocalDateTime, Instant, Duration, Interval or UUID";

  Optional<CustomType> read(Settings.UserType entry) {
    Json.Text converter = entry.converter();
    if (converter == null && entry.supplied()) {
      return refuse(
          entry.name(), "\"supplied\" applies to a \"converter\"; name its class or interface");
    }
    Optional<UsualType> usual = UsualType.spelt(entry.name().value());
    if (converter == null && usual.isPresent() && entry.labels().isEmpty()) {
      return Optional.of(
          new CustomType(new Mapping.Usual(usual.get(), null), usual.get().stored()));
    }
    return usable(entry.name())
        .flatMap(
            found ->
                converter == null
                    ? direct(found, entry)
                    : converted(found, converter, entry.supplied()));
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
    Mapping wrapper = new Mapping.Wrapper(found.name(), only.accessor(), false);
    return storedAs(wrapper, only.type(), entry.name());
  }

  private Optional<CustomType> converted(UserClass target, Json.Text name, boolean supplied) {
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
              if (supplied) {
                return storedAs(
                    new Mapping.Supplied(target.name(), converter.name()),
                    conversion.storedType(),
                    name);
              }
              if (!conversion.constructible()) {
                return refuse(
                    name,
                    name.value()
                        + " cannot be made; give it a public constructor with no parameters or checked exceptions, or write \"supplied\": true");
              }
              Mapping mapping = new Mapping.Converted(target.name(), converter.name());
              return storedAs(mapping, conversion.storedType(), name);
            });
  }

  private Optional<CustomType> storedAs(Mapping mapping, String javaType, Json.Text name) {
    List<Type> types = new ArrayList<>(List.of(Type.INT, Type.CALENDAR_INTERVAL));
    EnumSet.complementOf(EnumSet.of(Kind.ANY, Kind.ARRAY))
        .forEach(kind -> types.add(Type.of(kind)));
    for (Type type : types) {
      if (ValueType.plain(type).javaType(true).isSpelt(javaType)) {
        return Optional.of(new CustomType(mapping, type));
      }
    }
    Optional<UsualType> usual = UsualType.spelt(javaType);
    if (usual.isPresent() && mapping instanceof Mapping.Wrapper wrapper) {
      return Optional.of(
          new CustomType(new Mapping.Usual(usual.get(), wrapper), usual.get().stored()));
    }
    return refuse(name, name.value() + " would be stored as " + javaType + "; use " + STORABLE);
  }

  private <T> Optional<T> refuse(Json.Text name, String why) {
    report.add(Message.BAD_USER_TYPE, name.place(), why);
    return Optional.empty();
  }
}
