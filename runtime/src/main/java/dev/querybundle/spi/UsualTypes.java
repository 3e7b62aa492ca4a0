package dev.querybundle.spi;

import dev.querybundle.Converter;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;

/**
 * Converters for the JDK's classes that no column has by itself. None of them cuts a value to fit.
 */
public final class UsualTypes {
  public static final Converter<Integer, Long> INT =
      ValueSteps.converting(Integer::longValue, Math::toIntExact);
  public static final Converter<Short, Long> SHORT =
      ValueSteps.converting(
          Short::longValue, stored -> BigInteger.valueOf(stored).shortValueExact());
  public static final Converter<Byte, Long> BYTE =
      ValueSteps.converting(Byte::longValue, stored -> BigInteger.valueOf(stored).byteValueExact());
  public static final Converter<Float, Double> FLOAT =
      ValueSteps.converting(UsualTypes::doubleOf, UsualTypes::floatOf);
  public static final Converter<BigInteger, Long> BIG_INTEGER =
      ValueSteps.converting(UsualTypes::longOf, BigInteger::valueOf);
  public static final Converter<BigInteger, BigDecimal> WHOLE_DECIMAL =
      ValueSteps.converting(BigDecimal::new, BigDecimal::toBigIntegerExact);
  public static final Converter<OffsetDateTime, Instant> OFFSET_DATE_TIME =
      ValueSteps.converting(OffsetDateTime::toInstant, stored -> stored.atOffset(ZoneOffset.UTC));
  public static final Converter<ZonedDateTime, Instant> ZONED_DATE_TIME =
      ValueSteps.converting(ZonedDateTime::toInstant, stored -> stored.atZone(ZoneOffset.UTC));
  public static final Converter<Year, Long> YEAR =
      ValueSteps.converting(
          year -> (long) year.getValue(), stored -> Year.of(Math.toIntExact(stored)));
  public static final Converter<URI, String> URI_TEXT =
      ValueSteps.converting(URI::toString, URI::create);

  private UsualTypes() {}

  /** By its digits, so that 0.1f equals the 0.1 of SQL; a cast gives 0.10000000149. */
  private static double doubleOf(float value) {
    double byDigits = Double.parseDouble(Float.toString(value));
    return (float) byDigits == value ? byDigits : value;
  }

  private static float floatOf(double stored) {
    float value = (float) stored;
    if (Double.compare(value, stored) != 0 && doubleOf(value) != stored) {
      throw new ArithmeticException("a float cannot hold the value");
    }
    return value;
  }

  private static long longOf(BigInteger value) {
    if (value.bitLength() >= Long.SIZE) {
      throw new QueryException(
          ErrorCode.PARAMETER_TYPE_MISMATCH,
          "a BigInteger for an integer column must have at most 64 bits");
    }
    return value.longValue();
  }
}
