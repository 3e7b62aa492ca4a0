package dev.querybundle.processor.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Prints a JSON array of rows as a table. Numbers and nested values keep their exact text. */
public final class JsonTable {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxNestingDepth(Integer.MAX_VALUE)
                  .build())
          .build();

  private JsonTable() {}

  public static void print(String json, Terminal terminal) throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    Set<String> columns = new LinkedHashSet<>();
    try (JsonParser parser = JSON.createParser(json.toCharArray())) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.START_OBJECT) {
        Map<String, String> row = new HashMap<>();
        for (String column = parser.nextFieldName();
            column != null;
            column = parser.nextFieldName()) {
          columns.add(column);
          row.put(column, cell(parser, json));
        }
        rows.add(row);
      }
    }
    if (!rows.isEmpty()) {
      TextTable.print(
          List.copyOf(columns),
          rows.stream()
              .map(row -> columns.stream().map(column -> row.getOrDefault(column, "")).toList())
              .toList(),
          terminal.out());
    }
    terminal.say("(" + Terminal.count(rows.size(), "row") + ")");
  }

  private static String cell(JsonParser parser, String json) throws IOException {
    JsonToken token = parser.nextToken();
    if (token.isScalarValue()) {
      return token == JsonToken.VALUE_NULL ? "NULL" : parser.getText();
    }
    int start = (int) parser.currentTokenLocation().getCharOffset();
    parser.skipChildren();
    return json.substring(start, (int) parser.currentTokenLocation().getCharOffset() + 1);
  }
}
