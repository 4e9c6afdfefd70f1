package org.qweft.host.internal.server;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.input.BOMInputStream;
import org.qweft.host.internal.engine.Workers;

/** JSON-RPC 2.0, one message a line. Requests run side by side, and are answered as they end. */
public final class Server {
  private static final String VERSION = "2.0";

  record Notification(String jsonrpc, String method, Done params) {}

  /** How far the request with that id has come. */
  record Done(JsonNode id, String stage, double done) {}

  static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final ServerMethods methods;
  private final InputStream input;
  private final PrintWriter output;
  private final Map<JsonNode, CompletableFuture<?>> byId = new ConcurrentHashMap<>();
  private final Set<CompletableFuture<?>> unanswered = ConcurrentHashMap.newKeySet();

  public Server(Workers workers, InputStream input, PrintWriter output) {
    methods = new ServerMethods(workers);
    this.input = input;
    this.output = output;
  }

  /** Serves until the input ends and every request is answered. */
  public void serve() throws IOException {
    BufferedReader in =
        new BufferedReader(
            new InputStreamReader(
                BOMInputStream.builder().setInputStream(input).get(), StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      if (!line.isBlank()) {
        CompletableFuture<?> sent = answer(line).thenAccept(reply -> reply.ifPresent(this::send));
        unanswered.add(sent);
        unanswered.removeIf(CompletableFuture::isDone);
      }
    }
    unanswered.forEach(CompletableFuture::join);
  }

  private CompletableFuture<Optional<Object>> answer(String line) {
    JsonNode message;
    try {
      message = JSON.readTree(line);
    } catch (JsonProcessingException e) {
      return refusal(NullNode.instance, new RpcError(RpcError.PARSE, "this line is not JSON"));
    }
    if (!message.isArray() || message.isEmpty()) {
      return answer(message);
    }
    List<CompletableFuture<Optional<Object>>> replies =
        message.valueStream().map(this::answer).toList();
    return CompletableFuture.allOf(replies.toArray(CompletableFuture[]::new))
        .thenApply(
            done -> {
              List<Object> all = replies.stream().flatMap(reply -> reply.join().stream()).toList();
              return all.isEmpty() ? Optional.empty() : Optional.of(all);
            });
  }

  private CompletableFuture<Optional<Object>> answer(JsonNode message) {
    JsonNode id = message.path("id");
    boolean identified = id.isTextual() || id.isNumber() || id.isNull();
    if (!"2.0".equals(message.path("jsonrpc").textValue())
        || !message.path("method").isTextual()
        || !(identified || id.isMissingNode())) {
      return refusal(
          identified ? id : NullNode.instance,
          new RpcError(
              RpcError.INVALID_REQUEST,
              "a request is an object with \"jsonrpc\": \"2.0\", a method, and a text or a number as its id"));
    }
    CompletableFuture<?> work = begin(message.path("method").asText(), message.path("params"), id);
    return work.handle(
        (result, fault) ->
            Optional.<Object>of(
                    fault == null
                        ? reply(id, "result", result)
                        : reply(id, "error", RpcError.describe(fault)))
                .filter(reply -> identified));
  }

  private CompletableFuture<?> begin(String method, JsonNode params, JsonNode id) {
    if (method.equals("cancel")) {
      CompletableFuture<?> work = byId.get(params.path("id"));
      return CompletableFuture.completedFuture(work != null && work.cancel(true));
    }
    try {
      ServerMethods.Call<?> call =
          methods.call(
              method,
              params,
              (stage, done) ->
                  send(
                      new Notification(
                          VERSION,
                          "progress",
                          new Done(id.isMissingNode() ? NullNode.instance : id, stage, done))));
      byId.put(id, call.work());
      return call.result().whenComplete((result, fault) -> byId.remove(id, call.work()));
    } catch (RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private static CompletableFuture<Optional<Object>> refusal(JsonNode id, RpcError error) {
    return CompletableFuture.completedFuture(
        Optional.of(reply(id, "error", RpcError.describe(error))));
  }

  private static Object reply(JsonNode id, String kind, Object content) {
    return JSON.createObjectNode().put("jsonrpc", VERSION).putPOJO("id", id).putPOJO(kind, content);
  }

  private synchronized void send(Object message) {
    try {
      output.append(JSON.writeValueAsString(message)).append('\n').flush();
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
