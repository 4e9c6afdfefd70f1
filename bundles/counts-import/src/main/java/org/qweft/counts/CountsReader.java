package org.qweft.counts;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qweft.api.Source;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;

/** Parses logical counts: the whole object, or its logicalCounts member. */
final class CountsReader {
  private static final List<String> KEYS =
      List.of(
          "numQubits",
          "tCount",
          "cczCount",
          "ccixCount",
          "rotationCount",
          "rotationDepth",
          "measurementCount",
          "numComputeQubits",
          "readFromMemoryCount",
          "writeToMemoryCount");

  /** The QDK writes these for its memory architecture, and as null without it. */
  private static final Set<String> OPTIONAL =
      Set.of("numComputeQubits", "readFromMemoryCount", "writeToMemoryCount");

  private static final BigDecimal MAX_COUNT = new BigDecimal("1e100");

  private final Source source;
  private final Map<String, BigInteger> values = new HashMap<>();
  private final Map<String, Integer> offsets = new HashMap<>();

  CountsReader(Source source) {
    this.source = source;
  }

  LogicalCounts read() {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(
                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();
    try (JsonParser probe = factory.createParser(source.text());
        JsonParser whole = factory.createParser(source.text())) {
      whole.nextToken();
      whole.skipChildren();
      if (whole.nextToken() != null) {
        throw source.error(offset(whole), "there is more text after the counts");
      }
      try (JsonParser flat = factory.createParser(source.text())) {
        if (flat.nextToken() == JsonToken.START_ARRAY) {
          batch(flat);
        } else {
          members(findNested(probe) ? probe : flat);
        }
      }
    } catch (JsonProcessingException e) {
      throw source.error(
          e.getLocation() == null ? 0 : (int) e.getLocation().getCharOffset(),
          "this is not valid JSON: "
              + e.getOriginalMessage().replaceAll("\\s*\\((for|start) .*", ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return checked();
  }

  private static boolean findNested(JsonParser parser) throws IOException {
    parser.nextToken();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      if (parser.nextToken() == JsonToken.START_OBJECT
          && parser.currentName().equals("logicalCounts")) {
        return true;
      }
      parser.skipChildren();
    }
    return false;
  }

  /** The QDK's results for one program under several settings. A failed one has no counts. */
  private void batch(JsonParser parser) throws IOException {
    while (parser.nextToken() == JsonToken.START_OBJECT) {
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        if (parser.nextToken() == JsonToken.START_OBJECT
            && parser.currentName().equals("logicalCounts")) {
          Map<String, BigInteger> before = Map.copyOf(values);
          int offset = offset(parser);
          values.clear();
          members(parser);
          if (!before.isEmpty() && !before.equals(values)) {
            throw source.error(
                offset, "these counts differ from the earlier ones: give one program at a time");
          }
        } else {
          parser.skipChildren();
        }
      }
    }
  }

  private void members(JsonParser parser) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      if (!KEYS.contains(key)) {
        throw source.error(
            offset(parser),
            "unknown key '" + key + "': logical counts have " + String.join(", ", KEYS));
      }
      JsonToken token = parser.nextToken();
      if (OPTIONAL.contains(key) && token == JsonToken.VALUE_NULL) {
        continue;
      }
      BigDecimal count =
          token.isScalarValue()
                  && parser.getText().matches("\\d{1,101}(\\.\\d{0,101})?([eE][-+]?\\d{1,3})?")
              ? new BigDecimal(parser.getText())
              : null;
      if (count == null
          || count.compareTo(MAX_COUNT) > 0
          || count.stripTrailingZeros().scale() > 0) {
        throw source.error(offset(parser), key + " must be a whole number from 0 to 1e100");
      }
      values.put(key, count.toBigInteger());
      offsets.put(key, offset(parser));
    }
  }

  private LogicalCounts checked() {
    BigInteger ccz = get("cczCount").add(get("ccixCount"));
    BigInteger rotations = get("rotationCount");
    BigInteger depth = values.getOrDefault("rotationDepth", rotations);
    int least =
        ccz.signum() > 0 ? 3 : get("tCount").add(rotations).add(get("measurementCount")).signum();
    BigInteger qubits = get("numQubits");
    if (!values.containsKey("numQubits")
        || qubits.compareTo(BigInteger.valueOf(least)) < 0
        || qubits.compareTo(BigInteger.valueOf(Program.MAX_WIDTH)) > 0) {
      throw source.error(
          offsets.getOrDefault("numQubits", 0),
          "these counts need numQubits from " + least + " to " + Program.MAX_WIDTH);
    }
    if (depth.compareTo(rotations) > 0) {
      throw source.error(
          offsets.getOrDefault("rotationDepth", 0),
          "rotationDepth must be from 0 to rotationCount, which is " + rotations);
    }
    if (get("numComputeQubits").compareTo(qubits) > 0) {
      throw source.error(
          offsets.getOrDefault("numComputeQubits", 0),
          "numComputeQubits cannot be more than numQubits, which is " + qubits);
    }
    return new LogicalCounts(
        qubits.intValue(), get("tCount"), ccz, rotations, depth, get("measurementCount"));
  }

  /** The value of a key that may be left out. */
  Optional<BigInteger> find(String key) {
    return Optional.ofNullable(values.get(key));
  }

  private BigInteger get(String key) {
    return values.getOrDefault(key, BigInteger.ZERO);
  }

  private static int offset(JsonParser parser) {
    return (int) parser.currentTokenLocation().getCharOffset();
  }
}
