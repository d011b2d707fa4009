// Projects in IndexedDB.
import { fromStoredForm, type Project, storedForm } from './project.js';

export interface ProjectEntry {
  id: string;
  name: string;
  /** When it was last changed, in milliseconds since 1970. */
  saved: number;
  /** For a lab: what tells its starter from any other. */
  origin?: string;
}

interface ProjectRecord extends ProjectEntry {
  project: unknown;
  starter?: unknown;
}

const STORE = 'projects';

function finished<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (): void => reject(request.error);
  });
}

/** The projects that this browser keeps, in IndexedDB. */
export class ProjectDatabase {
  private constructor(private readonly database: IDBDatabase) {}

  static async open(): Promise<ProjectDatabase> {
    const request = indexedDB.open('sbc80', 1);
    request.onupgradeneeded = (): unknown => request.result.createObjectStore(STORE, { keyPath: 'id' });
    return new ProjectDatabase(await finished(request));
  }

  /** Latest first. */
  async list(): Promise<ProjectEntry[]> {
    const all: ProjectRecord[] = await finished(this.store('readonly').getAll());
    return all.map(({ id, name, saved, origin }) => ({ id, name, saved, origin })).sort((a, b) => b.saved - a.saved);
  }

  async take(id: string): Promise<Project> {
    const record: ProjectRecord | undefined = await finished(this.store('readonly').get(id));
    return {
      ...fromStoredForm(record?.project),
      origin: record?.origin,
      starter: record?.starter ? fromStoredForm(record.starter).files : undefined,
    };
  }

  /** It is committed at once, so that a reload straight after a keystroke loses nothing. */
  put(entry: ProjectEntry, project: Project): Promise<void> {
    const store = this.store('readwrite');
    const record: ProjectRecord = {
      ...entry,
      project: storedForm(project),
      starter: project.starter && storedForm({ name: project.name, files: project.starter, breakpoints: {} }),
    };
    store.put(record);
    store.transaction.commit();
    return new Promise((resolve, reject) => {
      store.transaction.oncomplete = (): void => resolve();
      store.transaction.onabort = (): void => reject(store.transaction.error);
    });
  }

  async remove(id: string): Promise<void> {
    await finished(this.store('readwrite').delete(id));
  }

  private store(mode: IDBTransactionMode): IDBObjectStore {
    return this.database.transaction(STORE, mode).objectStore(STORE);
  }
}
