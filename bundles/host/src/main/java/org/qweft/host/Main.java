package org.qweft.host;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import org.qweft.api.Parallel;
import org.qweft.host.internal.cli.Commands;
import org.qweft.host.internal.cli.Terminal;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.osgi.ShippedBundles;

/** The launcher's entry point. */
public final class Main {

  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] arguments) {
    // Results go to the descriptor itself, so nothing that a plugin prints can get among them.
    System.setOut(System.err);
    // Felix starts while the command line is parsed.
    CompletableFuture<Engine> engine =
        CompletableFuture.supplyAsync(
            () -> new Engine(ShippedBundles.find()),
            task -> new Thread(task, "felix-start").start());
    Terminal terminal =
        new Terminal(
            System.in, writer(FileDescriptor.out), writer(FileDescriptor.err), System.getenv());
    new Thread(
            null,
            () -> {
              int status = 1;
              try {
                status = Commands.execute(engine::join, terminal, arguments);
                engine.join();
              } finally {
                terminal.err().flush();
                System.exit(status);
              }
            },
            "qweft",
            Parallel.STACK_BYTES)
        .start();
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)));
  }
}
