package dev.querybundle.examples.orders;

import dev.querybundle.Converter;
import java.util.Currency;

/** Any other class is stored through a converter. */
public final class CurrencyCodes implements Converter<Currency, String> {
  @Override
  public String toDatabase(Currency value) {
    return value.getCurrencyCode();
  }

  @Override
  public Currency fromDatabase(String stored) {
    return Currency.getInstance(stored);
  }
}
