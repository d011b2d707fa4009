// A lab's task, with its Check.

import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { editableText } from '../../projects/editable-text.js';
import { taskFileOf } from '../../projects/lab.js';
import { backToStarter, isChanged, labAfter, openLab } from '../../projects/opening.js';
import type { Project } from '../../projects/project.js';
import { Scroller } from '../scroller.js';
import type { ViewProps } from '../widgets.js';
import { CheckButton, CheckResults } from './check-view.js';
import { renderMarkdown } from './markdown.js';

function NextLab({ bench }: ViewProps): JSX.Element | null {
  const [next, setNext] = useState<Project>();
  useEffect(() => {
    labAfter(bench.project).then(setNext, () => {});
  }, [bench]);
  if (!next) return null;
  return (
    <button type="button" title={next.name} onClick={() => bench.attempt(() => openLab(bench, next))}>
      Next lab
    </button>
  );
}

export function TaskView({ bench }: ViewProps): JSX.Element {
  const { project } = bench;
  const source = project.files.get(taskFileOf(project.files) ?? '');
  // A link or a picture may name a file that has just been added or deleted.
  const names = String([...project.files.keys()]);
  const task = useMemo(() => {
    const open = (file: string): void => bench.showLine({ file });
    return source && renderMarkdown(editableText(source).text, { files: bench.project.files, open });
  }, [bench, source, names]);
  return (
    <>
      <Scroller key={bench.store.id} label="The task" class="markdown">
        {task}
      </Scroller>
      <CheckResults bench={bench} />
      <div class="row">
        <CheckButton bench={bench} />
        {bench.checker.hasPassed && !bench.isEmbedded && <NextLab bench={bench} />}
        {isChanged(project) && (
          <button type="button" class="link" onClick={() => bench.attempt(() => backToStarter(bench))}>
            Back to the starter
          </button>
        )}
      </div>
    </>
  );
}
