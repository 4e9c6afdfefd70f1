package org.qweft.algorithms;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.algorithms.circuit.Parameters;
import org.qweft.algorithms.curve.EcAdd;
import org.qweft.algorithms.curve.EcLog;
import org.qweft.algorithms.hubbard.Hubbard;
import org.qweft.algorithms.rsa.Rsa;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Program;
import org.qweft.api.service.AlgorithmLibrary;
import org.qweft.api.service.Importer;

/** Reads a JSON object that names a built-in algorithm and gives its parameters. */
@Component
public final class AlgorithmImporter implements Importer, AlgorithmLibrary {
  private static final String KEY = "algorithm";
  private static final String OVERRIDE = "qweft.input.";
  private static final Pattern NAMES_ONE =
      Pattern.compile("(?s)(?:\\s++|//[^\\n]*+|/\\*.*?\\*/)*+\\{.*?\"algorithm\"\\s*:\\s*\"");

  private static final Map<String, Function<Parameters, Algorithm>> MAKERS =
      new TreeMap<>(
          Map.of(
              EcAdd.NAME,
              EcAdd::new,
              EcLog.NAME,
              EcLog::new,
              Rsa.NAME,
              Rsa::new,
              Hubbard.NAME,
              Hubbard::new));

  @Override
  public String name() {
    return "algorithms";
  }

  @Override
  public List<Parameter> parameters() {
    return Stream.of(EcAdd.PARAMETERS, EcLog.PARAMETERS, Rsa.PARAMETERS, Hubbard.PARAMETERS)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public int confidence(Source source) {
    return NAMES_ONE.matcher(source.text()).lookingAt() ? 60 : 0;
  }

  @Override
  public Program read(Source source, Settings settings) {
    return algorithm(source, settings).program();
  }

  @Override
  public Optional<Algorithm> find(Source source, Settings settings) {
    return confidence(source) == 0 ? Optional.empty() : Optional.of(algorithm(source, settings));
  }

  private Algorithm algorithm(Source source, Settings settings) {
    ObjectMapper json =
        new ObjectMapper(
            JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .streamReadConstraints(
                    StreamReadConstraints.builder().maxNumberLength(Parameters.MOST_DIGITS).build())
                .build());
    Map<String, Parameters.Given> given = members(json, source);
    Parameters.Given named = given.remove(KEY);
    String name = named == null ? "" : named.value().asText();
    Function<Parameters, Algorithm> maker = MAKERS.get(name);
    if (maker == null) {
      String cause = KEY + " must be one of " + String.join(", ", MAKERS.keySet());
      throw named == null ? source.error(0, cause) : named.error().apply(cause);
    }
    settings
        .values()
        .forEach(
            (key, text) -> {
              if (key.startsWith(OVERRIDE) && key.length() > OVERRIDE.length()) {
                given.put(key.substring(OVERRIDE.length()), override(json, key, text));
              }
            });
    List<String> known =
        parameters().stream()
            .filter(own -> own.algorithm().equals(name))
            .map(Parameter::parameter)
            .toList();
    given.forEach(
        (key, value) -> {
          if (!known.contains(key)) {
            throw value
                .error()
                .apply(
                    name + " has no parameter '" + key + "': it has " + String.join(", ", known));
          }
        });
    return maker.apply(new Parameters(given, cause -> source.error(0, cause)));
  }

  private static Parameters.Given override(ObjectMapper json, String key, String text) {
    try {
      return new Parameters.Given(
          text.strip().startsWith("[") ? json.readTree(text) : TextNode.valueOf(text),
          cause -> new InputException(key, cause));
    } catch (JsonProcessingException e) {
      throw new InputException(key, "this is no list in JSON");
    }
  }

  private static Map<String, Parameters.Given> members(ObjectMapper json, Source source) {
    Map<String, Parameters.Given> members = new LinkedHashMap<>();
    try (JsonParser parser = json.createParser(source.text())) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        int offset = (int) parser.currentTokenLocation().getCharOffset();
        parser.nextToken();
        members.put(
            key, new Parameters.Given(json.readTree(parser), cause -> source.error(offset, cause)));
      }
      if (parser.nextToken() != null) {
        throw source.error(
            (int) parser.currentTokenLocation().getCharOffset(),
            "there is more text after the algorithm");
      }
      return members;
    } catch (JsonProcessingException e) {
      throw source.error(
          e.getLocation() == null ? 0 : (int) e.getLocation().getCharOffset(),
          "this is not valid JSON: "
              + e.getOriginalMessage().replaceAll("\\s*\\((for|start) .*", ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
