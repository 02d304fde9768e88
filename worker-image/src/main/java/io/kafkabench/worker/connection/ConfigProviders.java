package io.kafkabench.worker.connection;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.runtime.WorkerException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigData;
import org.apache.kafka.common.config.ConfigTransformer;
import org.apache.kafka.common.config.provider.ConfigProvider;
import org.apache.kafka.common.config.provider.DirectoryConfigProvider;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.config.provider.FileConfigProvider;
import org.jspecify.annotations.Nullable;

/** Fills in the placeholders of a client file, such as <code>${env:PASSWORD}</code>, with the providers that it declares. */
final class ConfigProviders {
    private static final String KEY = "config.providers";

    private ConfigProviders() {}

    /**
     * {@code ownVariables} is set in a pod. A provider there reads only those variables, and the files in {@code folder}, which
     * is the client file's Secret.
     */
    static void resolve(Map<String, String> settings, Path folder, @Nullable String ownVariables) {
        Map<String, ConfigProvider> providers = new TreeMap<>();
        for (String name : settings.getOrDefault(KEY, "").strip().split("\\s*,\\s*", -1)) {
            if (!name.isEmpty()) {
                providers.put(name, create(name, settings, folder, ownVariables));
            }
        }
        settings.keySet().removeIf(key -> key.equals(KEY) || key.startsWith(KEY + "."));
        settings.putAll(new ConfigTransformer(providers).transform(settings).data());
        settings.forEach((key, value) -> providers.keySet().stream()
                .filter(name -> value.contains("${" + name + ":"))
                .forEach(name -> {
                    throw invalid(
                            "the config provider " + name + " has no value for " + key + ". "
                                    + (ownVariables == null
                                            ? "Check the variable or file that it names"
                                            : "In a cluster, a provider reads only the variables in workers.env, and the other keys of the file's Secret"));
                }));
    }

    private static ConfigProvider create(
            String name, Map<String, String> settings, Path folder, @Nullable String ownVariables) {
        String prefix = KEY + "." + name + ".";
        String type = settings.getOrDefault(prefix + "class", "");
        if (ownVariables != null
                && Stream.of(EnvVarConfigProvider.class, FileConfigProvider.class, DirectoryConfigProvider.class)
                        .noneMatch(known -> known.getName().equals(type))) {
            throw invalid(
                    prefix
                            + "class must be one of Kafka's own three providers, since no other can be kept to what the benchmark has mounted");
        }
        ConfigProvider provider;
        try {
            provider = Class.forName(type)
                    .asSubclass(ConfigProvider.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | ClassCastException e) {
            throw invalid(prefix + "class must name a config provider. Add its jar with the option --jar");
        }
        provider.configure(settings.entrySet().stream()
                .filter(each -> ownVariables == null && each.getKey().startsWith(prefix + "param."))
                .collect(Collectors.toMap(
                        each -> each.getKey().substring((prefix + "param.").length()), Map.Entry::getValue)));
        return ownVariables == null
                ? provider
                : new Confined(provider, folder, Set.copyOf(List.of(ownVariables.split(",", -1))));
    }

    /** A path was written for another machine, so only its file name counts, as for a key store. */
    private record Confined(ConfigProvider provider, Path folder, Set<String> variables) implements ConfigProvider {
        @Override
        public ConfigData get(String path, Set<String> keys) {
            if (provider instanceof EnvVarConfigProvider) {
                return provider.get(
                        path, keys.stream().filter(variables::contains).collect(Collectors.toSet()));
            }
            Path file = folder.resolve(path.substring(path.lastIndexOf('/') + 1));
            return provider instanceof DirectoryConfigProvider
                    ? provider.get(folder.toString(), keys)
                    : Files.isRegularFile(file) ? provider.get(file.toString(), keys) : get(path);
        }

        @Override
        public ConfigData get(String path) {
            return new ConfigData(Map.of());
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    private static WorkerException invalid(String problem) {
        return new WorkerException(Reason.InvalidClientConfig, "In the client file, " + problem);
    }
}
