import threading

from kombu import Connection


def test_a_reader_beside_a_writer_gets_every_message_whole(tmp_path):
    options = {"data_folder_in": str(tmp_path), "data_folder_out": str(tmp_path), "polling_interval": 0.0001}

    def connect():
        return Connection(
            "filesystem://localhost", transport="config.broker:Transport", transport_options=options
        )

    def write():
        with connect() as connection, connection.SimpleQueue("jobs") as queue:
            for number in range(300):
                queue.put({"number": number, "padding": "x" * 50_000})

    writer = threading.Thread(target=write)
    writer.start()
    with connect() as connection, connection.SimpleQueue("jobs", no_ack=True) as queue:
        numbers = [queue.get(timeout=30).payload["number"] for _ in range(300)]
    writer.join()
    assert sorted(numbers) == list(range(300))
