package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the unpacked tarball, and its HTML reports in a real browser. Screenshots are saved in target/screenshots. */
class ReportIT {
    private static final Path SHOTS = Path.of("target/screenshots").toAbsolutePath();
    /** Six charts are about the clients, and at least three about the broker. */
    private static final String ALL_PAINTED = "painted (9|1\\d) of \\1 ";

    private static final String SWEEP = "cli/src/test/resources/format-1/result.json";

    /**
     * A script that runs after the page's own, and writes what it finds into the title. A chart counts as painted if it
     * shows any line's colour, because the axes are grey and one line can hide another.
     */
    private static final String PROBE = """
            <script>setTimeout(() => {
            const painted = [...document.querySelectorAll('canvas')].filter(c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some((v, i, d) => i % 4 == 0 && d[i + 3] == 255 && Math.abs(d[i + 2] - v) > 100));
            const sorted = [...document.querySelectorAll('.sortable th')].find(th => th.textContent == 'Produce/s');
            sorted?.click();
            document.title = ['painted', painted.length, 'of', document.querySelectorAll('canvas').length, 'overflow', document.documentElement.scrollWidth > innerWidth,
              'page', getComputedStyle(document.body).backgroundColor, 'top', sorted?.closest('table').tBodies[0].rows[0].cells[0].textContent].join(' ');
            }, 200)</script>""";

    @TempDir
    Path folder;

    private final TestCluster cluster = TestCluster.get();

    private String chromium(Path page, String options) {
        return Shell.run(
                "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --hide-scrollbars --virtual-time-budget=3000"
                        + ("root".equals(System.getProperty("user.name")) ? " --no-sandbox" : "") + " --user-data-dir="
                        + folder.resolve("profile") + " " + options + " " + page.toUri());
    }

    private String look(String name, String html, String options) throws IOException {
        assertThat(html).doesNotContainPattern("(src|href)=[\"']?http");
        String dom = chromium(
                Files.writeString(folder.resolve(name + ".html"), html + PROBE),
                options + " --dump-dom --screenshot="
                        + Files.createDirectories(SHOTS).resolve(name + ".png"));
        return dom.substring(dom.indexOf("<title>"), dom.indexOf("</title>"));
    }

    @Test
    void theTarballRunsAloneAndItsReportIsDrawnInLightDarkAndPrint() throws IOException {
        Path home = cluster.bin().getParent();
        assertThat(
                        Shell.run(
                                "env -C " + folder + " " + home + "/bin/kafkabench run --embedded " + home
                                        + "/examples/quickstart.yaml --set warmup=1s --set duration=4s --set thresholds=null --report report.html"))
                .contains("quickstart: Passed");
        String html = Files.readString(folder.resolve("report.html"));

        assertThat(look("light", html, "--window-size=1200,2400"))
                .containsPattern(ALL_PAINTED)
                .contains("overflow false page rgb(245, 246, 248)");
        assertThat(look("dark-phone", html, "--window-size=400,3200 --blink-settings=preferredColorScheme=0"))
                .containsPattern(ALL_PAINTED)
                .contains("overflow false page rgb(16, 20, 26)");
        chromium(folder.resolve("report.html"), "--print-to-pdf=" + SHOTS.resolve("print.pdf"));
        // The tables alone take two pages.
        assertThat(Pattern.compile("/Type /Page\\b")
                        .matcher(Files.readString(SHOTS.resolve("print.pdf"), StandardCharsets.ISO_8859_1))
                        .results())
                .hasSizeGreaterThan(3);
    }

    @Test
    void aSweepSortsAndAComparisonOverlays() throws IOException {
        String sweep = Shell.run(cluster.bin() + "/kafkabench report -o html " + SWEEP);
        assertThat(sweep)
                .as("the charts of the combinations, which need no canvas")
                .contains("<h3>produce.recordsPerSecond</h3>", "<h3>ackLatency.p99Ms</h3>");
        assertThat(look("sweep", sweep, "--window-size=1200,2600")).contains("painted 6 of 6", "top rate=1000");
        assertThat(look(
                        "compare",
                        Shell.run(cluster.bin() + "/kafkabench compare -o html " + SWEEP + " " + SWEEP),
                        "--window-size=1200,1600"))
                .contains("of 3 overflow false");
    }
}
