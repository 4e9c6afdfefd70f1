package org.qweft.host.internal.server;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qweft.api.Progress;
import org.qweft.api.Source;
import org.qweft.host.internal.config.ConfigFile;
import org.qweft.host.internal.engine.CodeCosts;
import org.qweft.host.internal.engine.Input;
import org.qweft.host.internal.engine.InputFiles;
import org.qweft.host.internal.engine.Workers;
import org.qweft.host.internal.sweep.Fit;

/** Turns a method's parameters into a request. */
final class ServerMethods {
  /** Work that can be cancelled, and what becomes of its value. */
  record Call<T>(CompletableFuture<T> work, Function<T, Object> reply) {
    CompletableFuture<Object> result() {
      return work.thenApply(reply);
    }
  }

  private static final Set<String> COMMON =
      Set.of("source", "base64", "path", "name", "properties", "progress", "deadline");
  private static final Map<String, Set<String>> OWN =
      Map.of(
          "estimate",
          Set.of(),
          "gates",
          Set.of(),
          "compile",
          Set.of("backend"),
          "run",
          Set.of("shots", "seed"),
          "fit",
          Set.of("key", "from", "to"),
          "sweep",
          Set.of("points"));

  private final Workers workers;

  ServerMethods(Workers workers) {
    this.workers = workers;
  }

  Call<?> call(String method, JsonNode params, Progress progress) {
    if (method.equals("backends")) {
      return new Call<>(CompletableFuture.completedFuture(workers.backends()), names -> names);
    } else if (method.equals("properties")) {
      return new Call<>(
          workers.submit(
              Progress.NONE,
              null,
              engine ->
                  engine.properties().values().stream()
                      .map(
                          property ->
                              new Described(
                                  property.key(),
                                  property.defaultValue(),
                                  property.unit(),
                                  property.meaning()))
                      .toList()),
          rows -> rows);
    } else if (method.equals("codes")) {
      return new Call<>(
          workers.submit(
              Progress.NONE,
              null,
              engine ->
                  CodeCosts.of(
                      engine, workers.configuration(properties(params.path("properties"))))),
          codes -> codes);
    }
    Set<String> own = OWN.get(method);
    if (own == null) {
      throw new RpcError(RpcError.NO_METHOD, "there is no method " + method);
    }
    require(params.isObject(), "params must be an object");
    params
        .fieldNames()
        .forEachRemaining(
            name ->
                require(
                    COMMON.contains(name) || own.contains(name),
                    method + " has no parameter " + name));
    Job request = request(params, progress);
    return switch (method) {
      case "estimate" -> new Call<>(request.compileAsync("json"), ServerMethods::parsed);
      case "fit" -> {
        require(params.has("from") && params.has("to"), "fit needs from and to");
        yield new Call<>(
            request.fitAsync(
                new Fit.Range(
                    text(params, "key"), whole(params, "from", 0), whole(params, "to", 0))),
            found -> found);
      }
      case "gates" -> new Call<>(request.gatesAsync(), ranges -> ranges);
      case "compile" ->
          new Call<>(
              request.compileAsync(text(params, "backend")), files -> Map.of("files", files));
      case "run" ->
          new Call<>(
              request.resultsAsync(
                  whole(params, "shots", 100),
                  whole(params, "seed", new SplittableRandom().nextLong())),
              results -> results);
      default -> {
        require(params.path("points").isArray(), "points must be a list of objects of properties");
        yield new Call<>(
            request.sweepAsync(
                params.path("points").valueStream().map(ServerMethods::properties).toList()),
            rows ->
                rows.stream()
                    .map(
                        row ->
                            row.files().isEmpty()
                                ? Map.of("infeasible", row.reason())
                                : parsed(row.files()))
                    .toList());
      }
    };
  }

  private Job request(JsonNode params, Progress progress) {
    Job request =
        new Job(workers, new Input(source(params), null))
            .set(properties(params.path("properties")));
    if (params.has("deadline")) {
      require(
          params.get("deadline").isNumber() && params.get("deadline").doubleValue() >= 0,
          "deadline must be a number of seconds");
      request =
          request.deadline(Duration.ofNanos((long) (params.get("deadline").doubleValue() * 1e9)));
    }
    return params.path("progress").asBoolean() ? request.onProgress(progress) : request;
  }

  private static Source source(JsonNode params) {
    require(
        Stream.of("source", "base64", "path").filter(params::has).count() == 1,
        "give one of source, base64 and path");
    String name = params.has("name") ? text(params, "name") : "<source>";
    if (params.has("source")) {
      return Source.of(name, text(params, "source"));
    } else if (params.has("path")) {
      return InputFiles.read(text(params, "path"), InputStream.nullInputStream());
    }
    try {
      return new Source(name, Base64.getDecoder().decode(text(params, "base64")), null);
    } catch (IllegalArgumentException e) {
      throw new RpcError(RpcError.INVALID_PARAMS, "base64 is not in that encoding");
    }
  }

  private static Map<String, String> properties(JsonNode node) {
    require(
        node.isObject() || node.isMissingNode() || node.isNull(), "properties must be an object");
    Map<String, String> values = new LinkedHashMap<>();
    ConfigFile.flatten("", node, values);
    return values;
  }

  private static Object parsed(Map<String, String> files) {
    try {
      return Server.JSON.readTree(files.values().iterator().next());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String text(JsonNode params, String name) {
    require(params.path(name).isTextual(), name + " must be a text");
    return params.get(name).asText();
  }

  private static long whole(JsonNode params, String name, long otherwise) {
    require(
        !params.has(name)
            || (params.get(name).isIntegralNumber() && params.get(name).canConvertToLong()),
        name + " must be a whole number");
    return params.path(name).asLong(otherwise);
  }

  private static void require(boolean holds, String cause) {
    if (!holds) {
      throw new RpcError(RpcError.INVALID_PARAMS, cause);
    }
  }

  /** A property in the list of them. */
  @JsonPropertyOrder({"key", "default"})
  record Described(
      String key, @JsonProperty("default") String defaultValue, String unit, String meaning) {}
}
