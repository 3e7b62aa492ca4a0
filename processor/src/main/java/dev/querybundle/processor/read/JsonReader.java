package dev.querybundle.processor.read;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Parses JSON, with comments and trailing commas, keeping each value's place. */
final class JsonReader {
  private static final int DEEPEST = 100;
  private static final int MOST_DIGITS = 1000;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST)
                  .maxNumberLength(MOST_DIGITS)
                  .maxStringLength(SourceFiles.LARGEST)
                  .build())
          .build();

  private final SourceFile file;
  private final int start;
  private final JsonParser parser;
  private final Report report;

  private JsonReader(SourceFile file, int start, JsonParser parser, Report report) {
    this.file = file;
    this.start = start;
    this.parser = parser;
    this.report = report;
  }

  /** A value, and the offset in its file up to which it was read. */
  record Embedded(Json json, int end) {}

  static Optional<Json> read(SourceFile file, Report report) {
    return read(file, 0, file.text(), true, report).map(Embedded::json);
  }

  /**
   * Reads the value with which a text starts. That text stands for the file's from an offset on.
   */
  static Optional<Embedded> readAt(SourceFile file, int start, String text, Report report) {
    return read(file, start, text, false, report);
  }

  private static Optional<Embedded> read(
      SourceFile file, int start, String text, boolean whole, Report report) {
    // From characters, so that offsets do not count the bytes of non-ASCII text.
    try (JsonParser parser = FACTORY.createParser(text.toCharArray())) {
      return new JsonReader(file, start, parser, report)
          .document(whole)
          .map(json -> new Embedded(json, start + (int) parser.currentLocation().getCharOffset()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<Json> document(boolean whole) throws IOException {
    try {
      if (parser.nextToken() == null) {
        throw new JsonParseException(parser, "the file is empty, so write {} for no queries");
      }
      Json document = value();
      if (whole && parser.nextToken() != null) {
        throw new JsonParseException(
            parser, "text follows the closing brace", parser.currentTokenLocation());
      }
      return Optional.of(document);
    } catch (StreamConstraintsException e) {
      report.add(
          Message.LIMIT,
          place(parser.currentLocation()),
          "the JSON",
          DEEPEST + " levels, " + MOST_DIGITS + " digits in a number or 50000 characters in a key");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
      report.add(Message.MALFORMED_JSON, place(at), inPlainWords(e.getOriginalMessage()));
    }
    return Optional.empty();
  }

  private Json value() throws IOException {
    Place place = place(parser.currentTokenLocation());
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    return switch (parser.currentToken()) {
      case START_OBJECT -> new Json.Members(place, members());
      case START_ARRAY -> new Json.Items(place, items());
      case VALUE_STRING -> new Json.Text(place, parser.getText());
      case VALUE_NUMBER_INT ->
          new Json.Literal(place, nodes.numberNode(parser.getBigIntegerValue()));
      case VALUE_NUMBER_FLOAT -> new Json.Literal(place, DecimalNode.valueOf(decimal()));
      case VALUE_TRUE, VALUE_FALSE ->
          new Json.Literal(place, nodes.booleanNode(parser.getBooleanValue()));
      default -> new Json.Literal(place, nodes.nullNode());
    };
  }

  private BigDecimal decimal() throws IOException {
    try {
      BigDecimal value = parser.getDecimalValue();
      if (Math.abs((long) value.scale()) <= MOST_DIGITS) {
        return value;
      }
    } catch (NumberFormatException exponentOverflows) {
      // Past the limit like any other large exponent.
    }
    throw new StreamConstraintsException("exponent");
  }

  private List<Json.Member> members() throws IOException {
    List<Json.Member> members = new ArrayList<>();
    Map<String, Place> taken = new HashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      Json.Text key = new Json.Text(place(parser.currentTokenLocation()), parser.currentName());
      parser.nextToken();
      Json.Member member = new Json.Member(key, value());
      if (member.claimKey(taken, report)) {
        members.add(member);
      }
    }
    return List.copyOf(members);
  }

  private List<Json> items() throws IOException {
    List<Json> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(value());
    }
    return List.copyOf(items);
  }

  private Place place(JsonLocation location) {
    return file.at(
        (int) Math.max(0, Math.min(start + location.getCharOffset(), file.text().length())));
  }

  private static String inPlainWords(String jackson) {
    if (jackson.contains("Illegal unquoted character")) {
      return "a string holds a line break or tab; write \\n or \\t, or give the SQL as an array of lines";
    }
    return jackson.replaceAll("(?s) \\((for \\w+ starting|start marker) at .*|: enable `.*", "")
        + "; correct it here";
  }
}
