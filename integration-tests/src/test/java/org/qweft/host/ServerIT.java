package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Progress;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Simulator;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Workers;

class ServerIT {
  private static final String BELL = "qreg q[2]; creg c[2]; h q[0]; cx q[0], q[1]; measure q -> c;";

  /** It would take far longer than any test waits. */
  private static final Map<String, Object> ENDLESS = Map.of("source", BELL, "shots", 1L << 50);

  @Test
  void itAnswersAsTheCommandLineDoes() throws IOException {
    Map<String, JsonNode> replies =
        byId(
            serve(
                DocsPage.read("commands.md").blocks("json").get(0),
                call(2, "compile", Map.of("source", BELL, "backend", "stim")),
                call(3, "backends", Map.of()),
                call(4, "run", Map.of("source", BELL, "seed", 1)),
                call(5, "codes", Map.of()),
                call(6, "estimate", Map.of("path", Harness.ADDER))));
    assertThat(replies.get("1").at("/result/physicalCounts"))
        .isEqualTo(
            Harness.estimate("qreg q[1]; t q[0];", "qweft.budget=0.01").get("physicalCounts"));
    assertThat(replies.get("2").at("/result/files").elements().next().asText())
        .contains("DETECTOR");
    assertThat(replies.get("3").get("result").valueStream().map(JsonNode::asText))
        .contains("atoms", "html", "naviz", "schedule", "stim");
    assertThat(replies.get("4").at("/result/counts").fieldNames())
        .toIterable()
        .containsExactly("00", "11");
    assertThat(replies.get("5").get("result"))
        .hasSameSizeAs(Harness.qweft("codes", "--format", "json").json());
    assertThat(replies.get("6").get("result"))
        .isEqualTo(Harness.qweft("estimate", Harness.ADDER, "--format", "json").json());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"jsonrpc": | -32700
      {} {} | -32700
      [] | -32600
      7 | -32600
      {"id":1,"method":"backends"} | -32600
      {"jsonrpc":"2.0","id":{},"method":"backends"} | -32600
      {"jsonrpc":"2.0","id":1,"method":"guess"} | -32601
      {"jsonrpc":"2.0","id":1,"method":"estimate"} | -32602
      {"jsonrpc":"2.0","id":1,"method":"estimate","params":{"source":5}} | -32602
      {"jsonrpc":"2.0","id":1,"method":"estimate","params":{"source":"","sorce":""}} | -32602
      {"jsonrpc":"2.0","id":1,"method":"estimate","params":{"base64":"*"}} | -32602
      {"jsonrpc":"2.0","id":1,"method":"estimate","params":{"source":"h q;"}} | 2
      {"jsonrpc":"2.0","id":1,"method":"compile","params":{"source":"qreg q[1];","backend":"x"}} | 2
      {"jsonrpc":"2.0","id":1,"method":"estimate","params":{"source":"qreg q[1];","properties":{"qweft.budgte":1}}} | 2
      {"jsonrpc":"2.0","id":1,"method":"estimate","params":{"source":"qreg q[1];","properties":{"qweft.hardware.error-rate":0.3}}} | 3
      """)
  void aBadRequestGetsAnErrorAndTheServerGoesOn(String line, int code) throws IOException {
    List<JsonNode> replies = serve(line, call(9, "backends", Map.of()));
    assertThat(replies)
        .hasSize(2)
        .anyMatch(reply -> reply.at("/error/code").asInt() == code)
        .anyMatch(reply -> reply.path("id").asInt() == 9 && reply.has("result"));
  }

  @Test
  void anErrorGivesItsPosition() throws IOException {
    JsonNode data =
        serve(call(1, "estimate", Map.of("source", "qreg q[1];\n  bad q;", "name", "mine.qasm")))
            .get(0)
            .at("/error/data");
    assertThat(
            List.of(
                data.get("place").asText(), data.get("line").asInt(), data.get("column").asInt()))
        .isEqualTo(List.of("mine.qasm", 2, 3));
  }

  @Test
  void requestsCanBeCancelledOrGivenADeadline() throws IOException {
    Map<String, Object> brief = new HashMap<>(ENDLESS);
    brief.put("deadline", 0.3);
    Map<String, JsonNode> replies =
        byId(
            serve(
                call(1, "run", ENDLESS),
                call(2, "run", brief),
                call(3, "cancel", Map.of("id", 1)),
                call(4, "cancel", Map.of("id", 77))));
    assertThat(replies.get("1").at("/error/code").asInt()).isEqualTo(4);
    assertThat(replies.get("2").at("/error/code").asInt()).isEqualTo(5);
    assertThat(
            List.of(
                replies.get("3").get("result").asBoolean(),
                replies.get("4").get("result").asBoolean()))
        .containsExactly(true, false);
  }

  @Test
  void aShortRequestIsAnsweredWhileLongOnesRunAndCancellingEndsTheirThreads()
      throws InterruptedException {
    Workers workers =
        new Workers(
            Harness.ENGINE,
            false,
            Harness.ENGINE.plugins(Path.of("none"), message -> {}),
            Configuration.of(Map.of()));
    Source source = Source.of("bell.qasm", BELL);
    Schedule schedule = Harness.compile(source, 2);
    CountDownLatch begun = new CountDownLatch(5);
    CountDownLatch ended = new CountDownLatch(5);
    List<CompletableFuture<Object>> endless =
        IntStream.range(0, 5)
            .mapToObj(
                i ->
                    workers.<Object>submit(
                        Progress.NONE,
                        null,
                        engine -> {
                          begun.countDown();
                          try {
                            return engine
                                .services()
                                .first(Simulator.class)
                                .run(schedule, 1L << 50, 1, Settings.DEFAULTS);
                          } finally {
                            ended.countDown();
                          }
                        }))
            .toList();
    try (workers) {
      assertThat(begun.await(2, TimeUnit.MINUTES)).isTrue();
      assertThat(
              workers
                  .submit(
                      Progress.NONE,
                      Duration.ofMinutes(2),
                      engine -> engine.program(source, Settings.DEFAULTS).qubits())
                  .join())
          .isEqualTo(2);
      assertThat(ended.getCount()).isEqualTo(5);
      endless.forEach(request -> request.cancel(true));
      assertThat(ended.await(2, TimeUnit.MINUTES)).isTrue();
    }
  }

  @Test
  void workThatIsGivenUpFreesItsThread() throws IOException {
    try (Qweft qweft =
        new Qweft(
            Harness.ENGINE,
            false,
            Harness.ENGINE.plugins(Path.of("none"), message -> {}),
            Configuration.of(Map.of()))) {
      Request request = qweft.request(BELL).set("qweft.code", "117,9,4");
      for (int i = 0; i <= Math.max(4, Runtime.getRuntime().availableProcessors()); i++) {
        assertThatThrownBy(() -> request.deadline(Duration.ofMillis(200)).run(1L << 50, 1))
            .isInstanceOf(CancellationException.class);
      }
      assertThat(request.deadline(Duration.ofMinutes(2)).estimate().design().processor().code().k())
          .isEqualTo(9);
    }
  }

  @Test
  void progressRisesToOneBeforeTheResult() throws IOException {
    List<JsonNode> messages = serve(call(1, "estimate", Map.of("source", BELL, "progress", true)));
    assertThat(
            messages.subList(0, messages.size() - 1).stream()
                .map(message -> message.at("/params/done").doubleValue())
                .toList())
        .hasSizeGreaterThan(2)
        .isSorted()
        .endsWith(1.0);
    assertThat(messages.get(messages.size() - 1).has("result")).isTrue();
  }

  @Test
  void aBatchIsAnsweredTogetherAndANotificationNotAtAll() throws IOException {
    String notification = "{\"jsonrpc\":\"2.0\",\"method\":\"backends\"}";
    assertThat(
            serve(notification, "[" + call(1, "backends", Map.of()) + "," + notification + ",3]"))
        .singleElement()
        .satisfies(batch -> assertThat(batch).hasSize(2));
  }

  @Test
  void aSweepGivesEachPointItsOwnEstimate() throws IOException {
    JsonNode rows =
        serve(
                call(
                    1,
                    "sweep",
                    Map.of(
                        "source",
                        BELL,
                        "points",
                        List.of(
                            Map.of("qweft.hardware.error-rate", 1e-4),
                            Map.of("qweft.hardware.error-rate", 0.3)))))
            .get(0)
            .get("result");
    assertThat(rows.get(0).get("physicalCounts"))
        .isEqualTo(Harness.estimate(BELL, "qweft.hardware.error-rate=1e-4").get("physicalCounts"));
    assertThat(rows.get(1).get("infeasible").asText()).contains("threshold");
  }

  private static String call(int id, String method, Map<String, Object> params) throws IOException {
    return Harness.JSON.writeValueAsString(
        Map.of("jsonrpc", "2.0", "id", id, "method", method, "params", params));
  }

  private static List<JsonNode> serve(String... lines) throws IOException {
    Harness.Result result = Harness.piped(String.join("\n", lines), Map.of(), "serve");
    assertThat(result.status()).as(result.err()).isZero();
    List<JsonNode> replies = new ArrayList<>();
    for (String line : result.out().lines().toList()) {
      replies.add(Harness.JSON.readTree(line));
    }
    return replies;
  }

  private static Map<String, JsonNode> byId(List<JsonNode> replies) {
    return replies.stream()
        .collect(Collectors.toMap(reply -> reply.get("id").asText(), reply -> reply));
  }
}
