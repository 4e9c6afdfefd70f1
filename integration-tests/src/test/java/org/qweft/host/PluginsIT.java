package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qweft.host.internal.config.Configuration;

class PluginsIT {
  private static final String PROGRAM = "qreg q[2]; x q[0];";

  @TempDir static Path build;
  private static PluginJars jars;
  @TempDir Path folder;
  private final List<String> complaints = new CopyOnWriteArrayList<>();
  private Qweft qweft;

  @BeforeAll
  static void compile() throws IOException {
    jars = new PluginJars(build);
  }

  @BeforeEach
  void start() {
    hook(loader -> {});
    qweft =
        new Qweft(
            Harness.ENGINE,
            false,
            Harness.ENGINE.plugins(folder, complaints::add),
            Configuration.of(Map.of()));
  }

  @AfterEach
  void stop() {
    qweft.close();
    System.getProperties().remove(PluginJars.HOOK);
    System.getProperties().remove(PluginJars.LOAD_HOOK);
  }

  @Test
  void theManualsExampleBuildsAndRuns() throws Exception {
    DocsPage page = DocsPage.read("plugins.md").before("## Extending the search");
    page.writeFiles(folder);
    assertThat(page.runShell(folder)).containsPattern("^\\d+ qubits\n\\d+ ns: [XZ] on \\[0");
    Files.copy(
        folder.resolve("plugins/example-backend.jar"),
        Harness.ROOT.resolve("integration-tests/target/example-backend.jar"),
        StandardCopyOption.REPLACE_EXISTING);
  }

  @Test
  void aPluginStartsOnceItsLibraryIsInTheFolder() throws IOException {
    drop(jars.jar(1, "[1,2)", "Probe", "some.library"));
    assertThat(qweft.backends()).doesNotContain("probe");
    Files.write(folder.resolve("z.jar"), PluginJars.library("some.library"));
    assertThat(probe().join()).isEqualTo("version 1");
    assertThat(complaints).singleElement().asString().contains("some.library");
  }

  @Test
  void aJarIsAddedSwappedAndRemovedWithoutARestart() throws IOException {
    assertThat(qweft.backends()).doesNotContain("probe");
    drop(jars.jar(1));
    assertThat(probe().join()).isEqualTo("version 1");
    drop(jars.jar(2));
    assertThat(probe().join()).isEqualTo("version 2");
    Files.delete(folder.resolve("probe.jar"));
    assertThat(qweft.backends()).doesNotContain("probe").contains("schedule");
    assertThat(complaints).isEmpty();
  }

  @Test
  void aRequestFinishesOnTheVersionThatItBeganWith() throws IOException {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> resume = new CompletableFuture<>();
    hook(
        loader -> {
          if (entered.complete(null)) {
            resume.join();
          }
        });
    drop(jars.jar(1));
    CompletableFuture<String> early = probe();
    entered.join();
    drop(jars.jar(2));
    assertThat(probe().join()).isEqualTo("version 2");
    Files.delete(folder.resolve("probe.jar"));
    assertThat(qweft.backends()).doesNotContain("probe");
    resume.complete(null);
    assertThat(early.join()).isEqualTo("version 1");
  }

  @Test
  void aRequestThatIsCancelledWhileAJarLoadsDoesNotMarkItAsBroken() throws Exception {
    drop(jars.jar(1));
    assertThat(probe().join()).isEqualTo("version 1");
    CountDownLatch loading = new CountDownLatch(1);
    CountDownLatch cancelled = new CountDownLatch(1);
    Callable<Boolean> pause =
        () -> {
          loading.countDown();
          cancelled.await();
          // As in Felix, waiting fails on a thread that has been interrupted.
          Thread.sleep(1);
          return true;
        };
    System.getProperties().put(PluginJars.LOAD_HOOK, pause);
    drop(jars.jar(2));
    CompletableFuture<?> request = qweft.request(PROGRAM).estimateAsync();
    loading.await();
    request.cancel(true);
    cancelled.countDown();
    assertThat(probe().join()).isEqualTo("version 2");
    assertThat(complaints).isEmpty();
  }

  @Test
  void twoHundredSwapsLoseNoRequestAndLeaveNoClassLoader() throws Exception {
    Set<ClassLoader> loaders =
        Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    hook(loaders::add);
    Deque<CompletableFuture<String>> open = new ArrayDeque<>();
    for (int version = 0; version <= 200; version++) {
      drop(jars.jar(version));
      open.addAll(List.of(probe(), probe()));
      assertThat(probe().join()).isEqualTo("version " + version);
    }
    open.forEach(request -> assertThat(request.join()).matches("version \\d+"));
    for (int attempt = 0; attempt < 100 && loaders.size() > 1; attempt++) {
      System.gc();
      Thread.sleep(100);
    }
    assertThat(loaders).hasSize(1);
    assertThat(complaints).isEmpty();
  }

  @Test
  void aJarThatDoesNotWorkIsReportedOnceAndHarmsNothing() throws IOException {
    drop(jars.jar(1));
    assertThat(probe().join()).isEqualTo("version 1");
    Map<String, byte[]> broken =
        Map.of(
            "not a whole jar",
            Arrays.copyOf(jars.jar(2), 300),
            "another version of the API",
            jars.jar(2, "[2,3)", "Probe"),
            "failed to start",
            jars.jar(2, "[1,2)", "Missing"));
    for (Map.Entry<String, byte[]> jar : broken.entrySet()) {
      complaints.clear();
      drop(jar.getValue());
      assertThat(List.of(probe().join(), probe().join())).containsOnly("version 1");
      assertThat(complaints).singleElement().asString().contains("probe.jar", jar.getKey());
    }
  }

  @Test
  void aBackendThatFailsLeavesTheOldFileWhole() throws IOException {
    drop(jars.jar(1));
    hook(
        loader -> {
          throw new IllegalStateException("half way");
        });
    Path output =
        Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("old.txt"), "old");
    Harness.Result result =
        Harness.piped(
            PROGRAM,
            Map.of("QWEFT_PLUGINS", folder.toString()),
            "compile",
            "-",
            "--backend",
            "probe",
            "-o",
            output.toString());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("probe", "half way");
    assertThat(output).hasContent("old");
    assertThat(output.getParent().toFile().list()).containsExactly("old.txt");
  }

  private static void hook(Consumer<ClassLoader> action) {
    System.getProperties().put(PluginJars.HOOK, action);
  }

  private void drop(byte[] jar) throws IOException {
    Files.move(
        Files.write(folder.resolve("probe.part"), jar),
        folder.resolve("probe.jar"),
        StandardCopyOption.ATOMIC_MOVE);
  }

  private CompletableFuture<String> probe() {
    return qweft
        .request(PROGRAM)
        .set("qweft.code", "117,9,4")
        .compileAsync("probe")
        .thenApply(files -> files.get("probe.txt"));
  }
}
