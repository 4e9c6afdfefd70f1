package org.qweft.host.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The streams and the environment of one command. */
public record Terminal(
    InputStream in, PrintWriter out, PrintWriter err, Map<String, String> environment) {
  enum Format {
    TEXT,
    JSON
  }

  /** A record's fields in order, by their names in JSON. */
  static Map<String, Object> fields(Record row) {
    return Json.MAPPER.convertValue(row, new TypeReference<LinkedHashMap<String, Object>>() {});
  }

  /** Jackson is loaded only by the commands that need it. */
  private static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  /** Prints records as aligned columns under their names, or as a JSON list of objects. */
  void table(Format format, List<? extends Record> records) {
    if (format == Format.JSON) {
      json(records);
      return;
    }
    List<Map<String, Object>> rows = records.stream().map(Terminal::fields).toList();
    List<List<String>> lines = new ArrayList<>();
    rows.stream().limit(1).forEach(row -> lines.add(List.copyOf(row.keySet())));
    rows.forEach(row -> lines.add(row.values().stream().map(String::valueOf).toList()));
    int[] widths =
        IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
            .map(
                column ->
                    lines.stream().mapToInt(line -> line.get(column).length()).max().orElse(0))
            .toArray();
    for (List<String> line : lines) {
      out.println(
          IntStream.range(0, widths.length)
              .mapToObj(
                  column -> String.format("%-" + (widths[column] + 2) + "s", line.get(column)))
              .collect(Collectors.joining())
              .stripTrailing());
    }
  }

  void json(Object value) {
    try {
      out.println(
          Json.MAPPER
              .writer(
                  new DefaultPrettyPrinter(
                      Separators.createDefaultInstance()
                          .withObjectFieldValueSpacing(Separators.Spacing.AFTER)))
              .writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Prints a message, with nothing of the user's text that a terminal would act on. */
  void say(@Nullable String message) {
    err.println(String.valueOf(message).replaceAll("[\\p{Cc}\\p{Cf}]", "?"));
  }
}
