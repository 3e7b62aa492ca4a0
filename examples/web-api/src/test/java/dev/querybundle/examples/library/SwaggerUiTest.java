package dev.querybundle.examples.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

class SwaggerUiTest {
  private static final String HOW_TO_INSTALL =
      "chromium and chromedriver are not on the PATH: apt-get install chromium chromium-driver";

  @RegisterExtension final RunningLibrary library = new RunningLibrary();

  @Test
  void aVisitorRunsAQueryAndSeesItsRows() throws IOException {
    ChromeDriver browser = startBrowser();
    try {
      browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(60));
      browser.get(library.uri("/").toString());
      WebElement query = browser.findElement(By.cssSelector("[id$='-find_books']"));
      query.findElement(By.className("opblock-summary-control")).click();
      query
          .findElement(By.tagName("textarea"))
          .sendKeys(Keys.chord(Keys.CONTROL, "a"), "{\"subjects\": [\"nature\"]}");
      query.findElement(By.className("execute")).click();
      String reply =
          query.findElement(By.cssSelector(".live-responses-table .highlight-code")).getText();
      Files.write(Path.of("target", "swagger-ui.png"), browser.getScreenshotAs(OutputType.BYTES));
      assertThat(reply)
          .containsSubsequence("A Year of Small Gardens", "Tides and How to Read Them")
          .doesNotContain("Night Trains");
    } finally {
      browser.quit();
    }
  }

  private static ChromeDriver startBrowser() {
    Optional<File> chromium = onPath("chromium").or(() -> onPath("chromium-browser"));
    Optional<File> driver = onPath("chromedriver");
    if (chromium.isEmpty() || driver.isEmpty()) {
      System.err.println("Skipped: " + HOW_TO_INSTALL);
    }
    assumeTrue(chromium.isPresent() && driver.isPresent(), HOW_TO_INSTALL);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.get())
            .addArguments(
                "--headless",
                "--window-size=1200,2000",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync");
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium's sandbox refuses to start as root.
      options.addArguments("--no-sandbox");
    }
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(driver.get()).build(), options);
  }

  private static Optional<File> onPath(String program) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst();
  }
}
