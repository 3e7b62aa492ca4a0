package dev.querybundle.processor.model;

import dev.querybundle.spi.Type;
import java.math.BigInteger;
import java.net.URI;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Optional;

/**
 * A class of the JDK that needs no converter of the user's. Each is named as its constant in {@code
 * spi.UsualTypes}.
 */
public enum UsualType {
  INT(JavaClass.topLevel("", "int"), Type.INTEGER),
  SHORT(JavaClass.topLevel("", "short"), Type.INTEGER),
  BYTE(JavaClass.topLevel("", "byte"), Type.INTEGER),
  FLOAT(JavaClass.topLevel("", "float"), Type.FLOAT),
  WHOLE_DECIMAL(JavaClass.of(BigInteger.class), Type.DECIMAL),
  BIG_INTEGER(JavaClass.of(BigInteger.class), Type.INTEGER),
  OFFSET_DATE_TIME(JavaClass.of(OffsetDateTime.class), Type.INSTANT),
  ZONED_DATE_TIME(JavaClass.of(ZonedDateTime.class), Type.INSTANT),
  YEAR(JavaClass.of(Year.class), Type.INTEGER),
  URI_TEXT(JavaClass.of(URI.class), Type.STRING);

  @SuppressWarnings("ImmutableEnumChecker")
  private final JavaClass javaClass;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Type stored;

  UsualType(JavaClass javaClass, Type stored) {
    this.javaClass = javaClass;
    this.stored = stored;
  }

  /** The one that source code with this text means, boxed or not. */
  public static Optional<UsualType> spelt(String source) {
    return Arrays.stream(values())
        .filter(type -> JavaType.of(type.javaClass, false).isSpelt(source))
        .findFirst();
  }

  public JavaClass javaClass() {
    return javaClass;
  }

  public Type stored() {
    return stored;
  }

  /** The way to the same class from values of this type, if there is one; else this. */
  public UsualType suiting(Type actual) {
    return Arrays.stream(values())
        .filter(
            type ->
                type.javaClass.equals(javaClass) && type.stored.kind() == actual.scalar().kind())
        .findFirst()
        .orElse(this);
  }
}
