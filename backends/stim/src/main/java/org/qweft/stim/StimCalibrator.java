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
   * Gadgets are costly to decode, so they run on the small codes, where they fail often enough to
   * count.
   */
  private static final Map<String, Choice> USUAL =
      new TreeMap<>(
          Map.of(
              "memory",
              new Choice(
                  "52,4,4 117,9,4 164,4,6 225,9,6 208,16,6 244,4,8 369,9,8 400,16,8 625,25,9 452,4,10 549,9,10",
                  List.of(1e-3, 1.5e-3, 2e-3, 3e-3, 4e-3)),
              "idle",
              new Choice("117,9,4 225,9,6 369,9,8", List.of(1e-3, 2e-3)),
              "cnot",
              new Choice("117,9,4 164,4,6 225,9,6", List.of(1e-3, 2e-3)),
              "gppm",
              new Choice("117,9,4 164,4,6 225,9,6", List.of(1e-3, 2e-3)),
              "injection",
              new Choice("52,4,4 117,9,4 80,16,4 225,9,6", List.of(1e-4, 3e-4, 1e-3, 2e-3)),
              "quits",
              new Choice("225,9,6", List.of(2e-3)),
              "spectrum",
              new Choice(
                  "52,4,4 117,9,4 164,4,6 225,9,6 208,16,6 244,4,8 369,9,8 400,16,8 452,4,10 549,9,10 468,36,8 720,144,4 724,4,13 1684,4,20",
                  List.of(2e-3)),
              "port",
              new Choice("52,4,4 164,4,6", List.of(1e-3)),
              "patches",
              new Choice("", List.of(1e-3, 2e-3, 3e-3, 4e-3)),
              "surface",
              new Choice("", List.of(1e-3, 2e-3, 3e-3, 4e-3))));

  private static final List<Integer> SURFACE_DISTANCES = List.of(3, 5, 7, 9);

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
            .filter(task -> !task.circuit().isEmpty() && !task.facts().containsValue("spectrum"))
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
        if (name.equals("surface")) {
          SURFACE_DISTANCES.forEach(distance -> tasks.addAll(Experiments.surface(distance, rate)));
        } else if (name.equals("patches")) {
          SURFACE_DISTANCES.forEach(distance -> tasks.addAll(Experiments.patches(distance, rate)));
        } else if (!storesAlone) {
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
