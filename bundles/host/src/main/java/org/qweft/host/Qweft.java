package org.qweft.host;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.qweft.api.Source;
import org.qweft.api.program.Program;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.Input;
import org.qweft.host.internal.engine.InputFiles;
import org.qweft.host.internal.engine.Workers;
import org.qweft.host.internal.osgi.PluginFolder;
import org.qweft.host.internal.osgi.ShippedBundles;
import org.qweft.host.internal.server.Job;

/**
 * qweft for Java programs. It runs its bundles in a framework of its own, and may be used from any
 * number of threads.
 *
 * <pre>{@code
 * try (var qweft = Qweft.start()) {
 *   Estimate estimate = qweft.request("qreg q[2]; h q[0]; t q[0];").set("qweft.budget", "0.01").estimate();
 * }
 * }</pre>
 */
public final class Qweft implements AutoCloseable {
  private final Workers workers;

  Qweft(Engine engine, boolean ownsEngine, PluginFolder plugins, Configuration base) {
    workers = new Workers(engine, ownsEngine, plugins, base);
  }

  /** Starts qweft with the usual plugin folder. Plugins that do not work are logged. */
  public static Qweft start() {
    return start(
        PluginFolder.usual(System.getenv()),
        message -> System.getLogger("qweft").log(System.Logger.Level.WARNING, message));
  }

  /**
   * Starts qweft with a plugin folder, which is read again as each request begins.
   *
   * @param plugins the folder; it need not exist yet
   * @param complaints hears of each plugin that does not work
   */
  public static Qweft start(Path plugins, Consumer<String> complaints) {
    Engine engine = new Engine(ShippedBundles.find());
    return new Qweft(
        engine,
        true,
        engine.plugins(plugins, complaints),
        new Configuration(Map.of(), System.getenv(), Map.of(), Map.of(), Map.of()));
  }

  /** A request on OpenQASM, QIR text, logical counts or a saved schedule. */
  public Request request(String text) {
    return request(Source.of("<source>", text));
  }

  /** A request on a file, which is read now. It may include the files beside it. */
  public Request request(Path file) {
    return request(InputFiles.read(file.toString(), InputStream.nullInputStream()));
  }

  /** A request on any content. */
  public Request request(Source source) {
    return new Request(new Job(workers, new Input(source, null)));
  }

  /** A request on a program that was built in Java. */
  public Request request(Program program) {
    return new Request(new Job(workers, new Input(Source.of("<program>", ""), program)));
  }

  /** The names of the backends, with those of the plugins. */
  public List<String> backends() {
    return workers.backends();
  }

  /** Cancels the requests that are still running, and stops the bundles. */
  @Override
  public void close() {
    workers.close();
  }
}
