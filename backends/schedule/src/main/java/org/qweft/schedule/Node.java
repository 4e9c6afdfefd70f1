package org.qweft.schedule;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/** A JSON value that knows its path, so that a fault in it gets a line and a column. */
final class Node {
  static final int MAX_DEPTH = 20_000;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxNumberLength(700_000)
                  .build())
          .build();

  final JsonNode json;
  private final Source source;
  private final @Nullable Node parent;
  private final String key;
  private final Set<String> visited = new HashSet<>();

  private Node(Source source, JsonNode json, @Nullable Node parent, String key) {
    this.source = source;
    this.json = json;
    this.parent = parent;
    this.key = key;
  }

  static Node parse(Source source) {
    try {
      return new Node(
          source,
          new ObjectMapper(FACTORY)
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readTree(source.text()),
          null,
          "");
    } catch (JsonProcessingException e) {
      throw source.error(
          e.getLocation() == null ? 0 : (int) e.getLocation().getCharOffset(),
          "this is not valid JSON: "
              + e.getOriginalMessage().replaceAll("\\s*\\((for|start) .*", ""));
    }
  }

  boolean has(String name) {
    return json.has(name);
  }

  Node get(String name) {
    if (!json.has(name)) {
      throw error("the key '" + name + "' is missing");
    }
    visited.add(name);
    return new Node(source, json.get(name), this, name);
  }

  /** Refuses a key that was not read: a misspelt guard would change what the schedule does. */
  void noOtherKeys() {
    json.fieldNames()
        .forEachRemaining(
            name -> {
              if (!visited.contains(name)) {
                throw get(name).error("unknown key '" + name + "'");
              }
            });
  }

  <T> List<T> list(Function<Node, T> reader) {
    if (!json.isArray()) {
      throw error("expected a list");
    }
    return IntStream.range(0, json.size())
        .mapToObj(i -> reader.apply(new Node(source, json.get(i), this, String.valueOf(i))))
        .toList();
  }

  String text() {
    if (!json.isTextual()) {
      throw error("expected a string");
    }
    return json.textValue();
  }

  double real() {
    if (!json.isNumber() || !Double.isFinite(json.doubleValue())) {
      throw error("expected a number");
    }
    return json.doubleValue();
  }

  BigInteger integer() {
    if (!json.isIntegralNumber()) {
      throw error("expected a whole number");
    }
    return json.bigIntegerValue();
  }

  BigInteger count() {
    if (!json.isIntegralNumber() || json.bigIntegerValue().signum() < 0) {
      throw error("expected a whole number from 0 up");
    }
    return json.bigIntegerValue();
  }

  /** A whole number from 0 to just below the bound. */
  int below(long bound) {
    if (!json.isInt() || json.intValue() < 0 || json.intValue() >= bound) {
      throw error("expected a whole number from 0 to " + (bound - 1));
    }
    return json.intValue();
  }

  <E extends Enum<E>> E choice(E[] constants) {
    String name = text().toUpperCase(Locale.ROOT).replace('-', '_');
    return Arrays.stream(constants)
        .filter(constant -> constant.name().equals(name))
        .findFirst()
        .orElseThrow(() -> error("'" + text() + "' is not one of " + Arrays.toString(constants)));
  }

  InputException error(String cause) {
    Deque<Node> path = new ArrayDeque<>();
    for (Node node = this; node.parent != null; node = node.parent) {
      path.push(node);
    }
    try (JsonParser parser = FACTORY.createParser(source.text())) {
      parser.nextToken();
      for (Node node : path) {
        boolean inList = parser.currentToken() == JsonToken.START_ARRAY;
        for (int i = 0; ; i++) {
          if (!inList) {
            parser.nextToken();
          }
          parser.nextToken();
          if (node.key.equals(inList ? String.valueOf(i) : parser.currentName())) {
            break;
          }
          parser.skipChildren();
        }
      }
      return source.error((int) parser.currentTokenLocation().getCharOffset(), cause);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
