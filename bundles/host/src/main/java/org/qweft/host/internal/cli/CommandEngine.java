package org.qweft.host.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.Progress;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.Workers;
import org.qweft.host.internal.osgi.PluginFolder;

/**
 * One command's engine: the shipped bundles, with the plugins that are there when it first needs
 * them.
 */
final class CommandEngine implements Supplier<Engine>, AutoCloseable {
  private final Supplier<Engine> shipped;
  private final Terminal terminal;
  private Path folder;
  private boolean named;
  private @Nullable PluginFolder plugins;
  private PluginFolder.@Nullable Lease lease;
  private @Nullable Engine engine;

  CommandEngine(Supplier<Engine> shipped, Terminal terminal) {
    this.shipped = shipped;
    this.terminal = terminal;
    folder = PluginFolder.usual(terminal.environment());
  }

  void usePlugins(Path other) {
    folder = other;
    named = true;
  }

  @Override
  public Engine get() {
    if (engine == null) {
      if (named && !Files.isDirectory(folder)) {
        throw new InputException(folder.toString(), "no such folder");
      }
      lease = plugins().lease();
      engine = shipped.get().with(lease, ProgressBar.on(terminal));
    }
    return engine;
  }

  /** Uses the plugins without keeping them, as a server must. */
  <T> T once(Function<Engine, T> work) {
    try (PluginFolder.Lease brief = plugins().lease()) {
      return work.apply(shipped.get().with(brief, Progress.NONE));
    }
  }

  Workers server(Configuration configuration) {
    return new Workers(shipped.get(), false, plugins(), configuration);
  }

  private PluginFolder plugins() {
    if (plugins == null) {
      plugins =
          shipped
              .get()
              .plugins(
                  folder,
                  message -> {
                    terminal.say("warning: " + message);
                    terminal.err().flush();
                  });
    }
    return plugins;
  }

  @Override
  public void close() {
    if (lease != null) {
      lease.close();
    }
    if (plugins != null) {
      plugins.close();
    }
  }
}
