package com.acme.sdk;

import org.automerge.Document;
import org.automerge.ObjectId;
import org.automerge.Transaction;

/** Uses Automerge, whose Rust code makes the objects that it returns from the names of their classes. */
public final class Edit {
    private Edit() {}

    public static void main(String[] args) {
        Document document = new Document();
        try (Transaction transaction = document.startTransaction()) {
            transaction.set(ObjectId.ROOT, "answer", 42);
            transaction.commit();
        }
        Document copy = Document.load(document.save());
        System.out.println(copy.get(ObjectId.ROOT, "answer").get().getClass().getSimpleName());
    }
}
