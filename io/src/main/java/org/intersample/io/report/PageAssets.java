package org.intersample.io.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** The style sheet and the script that a page carries within itself. */
final class PageAssets {
    /** The version is that of the dependency in this module's pom.xml. */
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    private PageAssets() {}

    static String style(boolean withCharts) {
        return (withCharts ? resource(UPLOT + "dist/uPlot.min.css") + "\n" : "") + resource("page.css");
    }

    /** uPlot with its licence, which every copy must carry, and then the charts. */
    static String script() {
        return "\n/* uPlot\n" + resource(UPLOT + "LICENSE") + "*/\n" + resource(UPLOT + "dist/uPlot.iife.min.js")
                + "\n(() => {\n'use strict';\n" + resource("axes.js") + resource("curves.js") + resource("charts.js")
                + "})();\n";
    }

    /** How a content security policy allows this script and no other. */
    static String source(String script) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(hash) + "'";
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** With line feeds as line ends, which is how a browser hashes it. */
    private static String resource(String name) {
        try (InputStream in = PageAssets.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException(
                        name + " is not on the class path; keep all the jars that Intersample depends on");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
