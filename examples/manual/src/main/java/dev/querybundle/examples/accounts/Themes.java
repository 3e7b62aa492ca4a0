package dev.querybundle.examples.accounts;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Converter;

/** Stores a theme with the application's own mapper. */
public record Themes(ObjectMapper mapper) implements Converter<Theme, String> {
  @Override
  public String toDatabase(Theme value) {
    return mapper.valueToTree(value).toString();
  }

  @Override
  public Theme fromDatabase(String stored) {
    try {
      return mapper.readValue(stored, Theme.class);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
