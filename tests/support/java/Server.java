import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The SPARQL protocol on loopback, for an engine to fill in. It prints its address, and ends when
 * its standard input does. POST N-Quads to /datasets, and the reply is the new query path.
 */
abstract class Server {
    interface Dataset {
        void answer(Request request) throws IOException;
    }

    abstract Dataset load(InputStream nquads) throws IOException;

    abstract String queryPath(String dataset);

    void run() throws IOException {
        // Otherwise each reply on a kept connection waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        var http = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        var datasets = new AtomicInteger();
        route(http, "/datasets", request -> {
            String path = queryPath("data" + datasets.incrementAndGet());
            route(http, path, load(request.exchange.getRequestBody()));
            request.reply(201, path);
        });
        http.setExecutor(Executors.newCachedThreadPool());
        http.start();
        System.out.println("http://127.0.0.1:" + http.getAddress().getPort());
        System.in.readAllBytes();
        System.exit(0);
    }

    private static void route(HttpServer http, String path, Dataset dataset) {
        http.createContext(path, exchange -> {
            var request = new Request(exchange);
            try {
                dataset.answer(request);
            } catch (RuntimeException | StackOverflowError | LinkageError error) {
                request.reply(500, error.toString());
            } finally {
                exchange.close();
            }
        });
    }

    static class Request {
        final HttpExchange exchange;
        private String form;
        private String directQuery;

        Request(HttpExchange exchange) throws IOException {
            this.exchange = exchange;
            form = exchange.getRequestURI().getRawQuery();
            String type = String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"));
            if (type.startsWith("application/x-www-form-urlencoded")) {
                form = (form == null ? "" : form + "&") + body();
            } else if (type.startsWith("application/sparql-query")) {
                directQuery = body();
            }
        }

        private String body() throws IOException {
            return new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        }

        List<String> all(String name) {
            var values = new ArrayList<String>();
            for (String pair : form == null ? new String[0] : form.split("&")) {
                if (pair.startsWith(name + "=")) {
                    values.add(URLDecoder.decode(pair.substring(name.length() + 1), UTF_8));
                }
            }
            return values;
        }

        String first(String name) {
            return all(name).stream().findFirst().orElse(null);
        }

        String query() {
            return directQuery != null ? directQuery : first("query");
        }

        void header(String name, String value) {
            exchange.getResponseHeaders().set(name, value);
        }

        void reply(int status, String text) throws IOException {
            byte[] body = text.getBytes(UTF_8);
            header("Content-Type", "text/plain;charset=utf-8");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }

        /** Sends status 200, which no later failure can take back. */
        OutputStream results() throws IOException {
            header("Content-Type", "application/sparql-results+json;charset=utf-8");
            exchange.sendResponseHeaders(200, 0);
            return exchange.getResponseBody();
        }
    }
}
