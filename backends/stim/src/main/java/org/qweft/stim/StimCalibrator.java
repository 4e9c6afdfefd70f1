package org.qweft.stim;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.service.Calibrator;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.api.service.Services;

/** Writes the experiments' circuits, and has Stim and sinter sample them in a Python process. */
@Component
public final class StimCalibrator implements Calibrator {
  private static final int BAD_INPUT = 2;

  private record Choice(String codes, List<Double> errorRates) {}

  /**
   * By experiment. Gadgets run on small codes, where they fail often enough to count. An experiment
   * with no codes is on patches alone.
   */
  private static final Map<String, Choice> USUAL = new TreeMap<>();

  static {
    usual("memory", "52,4,4 117,9,4 164,4,6 225,9,6 400,16,8 580,4,12", 2e-3, 3e-3, 4e-3);
    usual("idle", "225,9,6 400,16,8 580,4,12 976,16,12", 1.5e-3, 2e-3);
    usual("cnot", "117,9,4 164,4,6 225,9,6", 1e-3, 2e-3);
    usual("gppm", "117,9,4 164,4,6 225,9,6", 1e-3, 2e-3);
    usual("injection", "52,4,4 117,9,4 80,16,4 225,9,6", 1e-4, 3e-4, 1e-3, 2e-3);
    usual("quits", "225,9,6", 2e-3);
    usual(
        "spectrum",
        "52,4,4 164,4,6 244,4,8 580,4,12 1060,4,16 117,9,4 225,9,6 400,16,8 468,36,8 976,16,12 1025,25,12 1476,36,13",
        3e-3);
    usual("port", "52,4,4 164,4,6", 1e-3);
    usual("loss", "400,16,8", 2.5e-3);
    usual("surface", "", 1e-3, 2e-3, 3e-3, 4e-3);
    usual("patches", "", 2e-3, 3e-3, 4e-3);
    usual("folds", "", 2e-3, 3e-3, 4e-3);
  }

  private static void usual(String experiment, String codes, Double... errorRates) {
    USUAL.put(experiment, new Choice(codes, List.of(errorRates)));
  }

  @Override
  public String name() {
    return "stim";
  }

  @Override
  public void calibrate(Job job, Services services, Writer progress)
      throws IOException, InterruptedException {
    Effort effort = job.effort();
    Map<String, Object> description =
        Map.of(
            "folder",
            job.folder().toAbsolutePath().toString(),
            "decoder",
            effort.decoder(),
            "shots",
            effort.shots(),
            "errors",
            effort.errors(),
            "seconds",
            effort.seconds(),
            "workers",
            effort.workers(),
            "scheduler",
            effort.scheduler(),
            "tasks",
            tasks(job, services.first(CodeCatalogue.class)).stream()
                .map(task -> Map.of("circuit", task.circuit(), "facts", task.facts()))
                .toList());
    Files.createDirectories(job.folder());
    Path file = job.folder().resolve(".job.json").toAbsolutePath();
    try (FileChannel channel =
        FileChannel.open(
            job.folder().resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      if (channel.tryLock() == null) {
        throw new InputException(
            job.folder().toString(), "another calibration is writing to this folder");
      }
      PythonEnvironment python = new PythonEnvironment(job.environment(), progress);
      python.install();
      try {
        new ObjectMapper().writeValue(file.toFile(), description);
        int status = python.run(file.toString());
        if (status != 0) {
          throw new InputException(
              "calibrate",
              (status == BAD_INPUT
                      ? "nothing more was sampled"
                      : "the sampling stopped with status " + status)
                  + "; the samples so far are kept");
        }
      } finally {
        Files.deleteIfExists(file);
      }
    }
  }

  @Override
  public List<Source> circuits(Job job, Services services) {
    List<Experiments.Task> tasks =
        tasks(job, services.first(CodeCatalogue.class)).stream()
            .filter(task -> !task.circuit().isEmpty())
            .filter(task -> !List.of("spectrum", "loss").contains(task.facts().get("experiment")))
            .toList();
    return IntStream.range(0, tasks.size())
        .mapToObj(
            i ->
                Source.of(
                    Stream.of("experiment", "n", "d", "basis")
                        .map(tasks.get(i).facts()::get)
                        .filter(Objects::nonNull)
                        .map(Object::toString)
                        .collect(Collectors.joining("-", i + "-", ".stim")),
                    tasks.get(i).circuit()))
        .toList();
  }

  private static List<Experiments.Task> tasks(Job job, CodeCatalogue catalogue) {
    List<Experiments.Task> tasks = new ArrayList<>();
    job.circuits()
        .forEach(
            source ->
                tasks.add(
                    new Experiments.Task(
                        source.text(),
                        Map.of(
                            "experiment", "circuit", "name", new File(source.name()).getName()))));
    boolean storesAlone = job.codes().isEmpty() && !job.stores().isEmpty();
    for (String name :
        !job.experiments().isEmpty() || !tasks.isEmpty()
            ? job.experiments()
            : storesAlone ? List.of("spectrum") : USUAL.keySet()) {
      Choice usual = USUAL.get(name);
      if (usual == null) {
        throw new InputException(
            "--experiment", "'" + name + "' is not one of " + String.join(", ", USUAL.keySet()));
      }
      for (double rate : job.errorRates().isEmpty() ? usual.errorRates() : job.errorRates()) {
        if (StoreExperiments.NAMES.contains(name)) {
          job.stores()
              .forEach(store -> tasks.addAll(new StoreExperiments(store, rate).named(name)));
        }
        PatchExperiments.DISTANCES
            .getOrDefault(name, List.of())
            .forEach(distance -> tasks.addAll(new PatchExperiments(distance, rate).named(name)));
        if (usual.codes().isEmpty()) {
          continue;
        }
        if (!storesAlone) {
          (job.codes().isEmpty()
                  ? Arrays.stream(usual.codes().split(" "))
                      .map(code -> catalogue.named(Source.of("--code", code), false))
                  : job.codes().stream())
              .forEach(code -> tasks.addAll(new Experiments(code, rate).named(name)));
        } else if (!StoreExperiments.NAMES.contains(name)) {
          throw new InputException(
              "--experiment",
              "a "
                  + job.stores().get(0).family()
                  + " code has only "
                  + String.join(", ", StoreExperiments.NAMES));
        }
      }
    }
    return tasks;
  }
}
